/* The opposite of copy-on-write, for mechanisms: two frames with equal pages become one. */
#pragma once

#include "mm/frame.h"

/* Moves the pages of `copy` to `kept`, read-only, and frees `copy`. Their bytes must be equal.
 * `copy` must be IN_USE, and `kept` that or SET_ASIDE. Returns false if they are not, or either is
 * held, isolated or an object's, or memory is short. Never sleeps. */
bool frames_merge(struct frame *kept, struct frame *copy);
