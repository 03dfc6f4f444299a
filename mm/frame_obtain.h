/* Getting a frame for a page: a free one, or else a victim's. */
#pragma once

#include "mm/fault.h"

/* A frame for the faulting page: ARRIVING in the fault's pool, with no page yet. May sleep. Returns
 * NULL only if the process has been killed, perhaps because memory and swap are full. */
struct frame *frame_obtain(struct fault *fault);

/* One try at that. It may sleep while a victim is written, but returns NULL if no page can go. */
struct frame *frame_obtain_if_easy(struct fault *fault);

/* The same, but only if a frame is free and the pool may have it. Never sleeps. */
struct frame *frame_take_free(struct pool *pool);
