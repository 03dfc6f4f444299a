/* Ticks for the policy, or the clock daemon in their place; and each process's own time. */
#include "mm/tick.h"

#include "drivers/link.h"
#include "mm/counters.h"
#include "mm/trace.h"

void pager_charge(struct space *space, uint64_t nanoseconds, uint32_t instructions)
{
    space->time_ns += nanoseconds;
    space->counters.references += instructions;
    totals.references += instructions;
}

/* The clock daemon: a hand of its own, which clears R on `scan-rate` frames each tick. */
static void clock_daemon(uint64_t ticks)
{
    static unsigned hand;
    uint64_t steps = ticks * MIN(settings.scan_rate, settings.frames);
    unsigned first = hand;

    hand = (hand + steps) % settings.frames;
    for (unsigned i = 0; i < MIN(steps, settings.frames); i++) {
        struct frame *frame = &frame_table[(first + i) % settings.frames];

        if (frame->state == FRAME_IN_USE && !frame->pool->for_string)
            frame_clear_referenced(frame);
    }
}

static void tick_pools(uint64_t ticks)
{
    if (policy.ticks_to_settle)
        ticks = MIN(ticks, policy.ticks_to_settle);
    for (; policy.on_tick && ticks > 0; ticks--) {
        pool_tick(global_pool);
        if (settings.scope == SCOPE_LOCAL)
            for_each_space (space)
                pool_tick(space->pool);
    }
}

static void monitor(const struct space *space)
{
    notify("process %d at its tick %u: working set %u, resident %u, share %u, faults %llu",
           space->pid, (unsigned)space->now, space->working_set.size, space->resident,
           space->pool->size, space->counters.faults);
}

/* A process's own time stands still while it waits, so its pages do not age then. */
static void tick_own_time(struct space *space)
{
    while (space->time_ns >= (space->now + 1ull) * settings.tick_ms * 1000000) {
        working_set_tick(space);
        share_tick(space);
        space->now++;
        trace_own_tick();
        if (settings.monitor && space->now % settings.monitor == 0)
            monitor(space);
    }
}

void pager_tick(uint64_t ticks)
{
    if (settings.scan_rate)
        clock_daemon(ticks);
    else
        tick_pools(ticks);
    for_each_space (space)
        tick_own_time(space);
    trace_tick(ticks);
    load_tick(ticks);
}
