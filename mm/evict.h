/* Page replacement: the policy nominates a victim, and this code evicts it. */
#pragma once

#include "mm/fault.h"

/* Returns a victim's frame with no page in it, or NULL if no page of `pool` can go. May sleep. */
struct frame *evict(struct fault *fault, struct pool *pool);

/* The policy's victim, now LEAVING and hidden; or NULL if no page can go. Never sleeps. */
struct frame *victim_take(struct pool *pool);
