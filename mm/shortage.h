/* When no page can be evicted just now: every one is in transit, or is held for an instruction, or
 * is dirty while the swap disk is full. */
#pragma once

#include "mm/fault.h"

bool shortage_exists(void); /* is any process waiting for a frame? */

/* Waits in line until frame_obtain_if_easy succeeds. If no frame in any pool can be freed, it has
 * the largest process killed. Returns NULL only if this process has been killed. */
struct frame *shortage_await_frame(struct fault *fault);

/* Call when a frame may have become free, or fit to be a victim. */
void shortage_may_be_over(void);

/* When swap is full: has one page that is in memory give its slot back. False if none can. */
bool shortage_recover_slot(void);

/* When swap is full, and `pool` has no victim that can go: any page that needs no new slot, in any
 * pool. Or NULL. */
struct frame *shortage_find_victim(const struct pool *pool);
