/* monitor=N: a note on each process after every N ticks of its own time. */
#include "mm/observer.h"

static uint32_t period;

static void observe(const struct event *event)
{
    const struct space *space = event->space;

    if (event->kind == EVENT_OWN_TICK && space->now % period == 0)
        notify("process %d at its tick %u: working set %u, resident %u, share %u, faults %llu",
               space->pid, (unsigned)space->now, space->working_set.size, space->resident,
               space->pool->size, space->counters.faults);
}

OBSERVER(monitor) = {
    .settings = {{"monitor", &period, 0, MANY, "own ticks between reports on each process"}},
    .group = "program",
    .needs_working_sets = true,
    .observe = HOOK(observe),
};
