/* Denning's working set of a reference string: just the pages of the last `window` references stay
 * in memory. The kernel and the simulator share this code.
 *
 * The policy must be lru, in `window` frames. The page that leaves the window is always the least
 * recently used, so all that is new here is that it goes even if no fault needs its frame. */
#pragma once

#include "lib/faultline.h"
#include "mm/pool.h"

/* Call after each reference, with its frame and the number of references so far. If this returns
 * true, evict the policy's victim. */
static inline bool window_moves_past_a_page(const struct start *start, struct frame *frame,
                                            uint64_t references)
{
    uint64_t now = start->now + references;

    frame->value = now; /* lru has no use for it */
    return now - pool_nominate(frame->pool)->value >= start->window;
}
