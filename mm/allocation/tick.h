/* What the pager does as time passes. */
#pragma once

#include "mm/support/counters.h"

/* The process has run in user mode for this long. */
static inline void pager_charge(struct space *space, uint64_t nanoseconds, uint32_t instructions)
{
    space->time_ns += nanoseconds;
    space->counters.references += instructions;
    totals.references += instructions;
}

/* There is a tick every `tick-ms`. Several can be given at once if nothing else has happened since
 * the last, and no process is suspended. Never sleeps. */
void pager_tick(uint64_t ticks);

/* Call before returning to user mode. A suspended process swaps itself out here, and sleeps. */
void pager_await_turn(struct space *space);
