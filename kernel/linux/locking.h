/* Bringing pages in before the program touches them, and locking them there. All act on the running
 * process. */
#pragma once

#include "lib/address.h"

bool any_locked(vaddr_t start, vaddr_t end);
bool may_lock(unsigned pages);      /* so many more */
void lock_if_allowed(vaddr_t page); /* which has just been touched */

/* Touches the pages that allow it, so that the program's own touch will not fault. With `lock`, it
 * also locks them, and stops when it may lock no more. May sleep. */
void populate(vaddr_t start, vaddr_t end, bool lock);
