/* When no page can be evicted just now: every one is in transit, or is held for an instruction, or
 * is dirty while the swap disk is full. */
#pragma once

#include "mm/fault.h"

/* When swap is full. Returns the policy's victim if it can go, perhaps because a page in memory now
 * gives its slot back. Otherwise returns any page that needs no new slot, in any pool; or NULL. */
struct frame *shortage_find_victim(const struct pool *pool, struct frame *victim);

/* Sleeps in the line of those that need a frame, and calls `try` whenever it is first. If nothing
 * else can help, the largest process is killed. Returns NULL if this one is. */
struct frame *shortage_wait_in_line(struct fault *fault, struct frame *(*try)(struct fault *));
