/* When no page can be evicted just now: every one is in transit, or is held for an instruction, or
 * is dirty while the swap disk is full. Nothing here sleeps. */
#pragma once

#include "mm/fault.h"

/* When swap is full: makes one page that is in memory give its slot back. False if none can. */
bool shortage_recover_slot(void);

/* When swap is full, and `pool` has no victim that can go: any page that needs no new slot, in any
 * pool. Or NULL. */
struct frame *shortage_find_victim(const struct pool *pool);

/* The first in line has found no frame. Makes sure that something will change, if need be by
 * killing the largest process. Returns whether it has changed already. */
bool shortage_break_deadlock(struct fault *fault);
