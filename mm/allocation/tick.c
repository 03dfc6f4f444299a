/* Ticks for the mechanisms and the policy, each process's own time, and its turns. */
#include "mm/allocation/tick.h"

#include "mm/allocation/standby.h"
#include "mm/observer.h"
#include "mm/usage_bits.h"

static void tick_pools(uint64_t ticks)
{
    for_each_mechanism_with (replaces_policy_tick, each)
        return;
    if (policy.ticks_to_settle || !policy.on_tick) /* clear-on-tick settles at once */
        ticks = MIN(ticks, MAX(policy.ticks_to_settle, 1));
    for (; policy_uses_ticks() && ticks > 0; ticks--) {
        pool_tick(global_pool);
        if (settings.scope == SCOPE_LOCAL)
            for_each_space (space)
                pool_tick(space->pool);
    }
}

/* Collecting an accessed bit puts its page in the working set. */
static void note_pages_used(const struct space *space)
{
    for (struct frame *frame = frame_table; frame < frame_table + settings.frames; frame++)
        for_each_mapping (mapping, frame)
            if (mapping->space == space)
                bits_collect_accessed(frame, mapping);
}

/* A process's own time stands still while it waits, so its pages do not age then. */
static bool tick_own_time(struct space *space)
{
    uint32_t before = space->now;

    while (space->time_ns >= (space->now + 1ull) * settings.tick_ms * 1000000) {
        if (working_sets_kept())
            note_pages_used(space);
        working_set_tick(space);
        share_tick(space);
        space->now++;
        OBSERVE(EVENT_OWN_TICK, space);
    }
    return space->now > before;
}

void pager_tick(uint64_t ticks)
{
    bool any_ran = false;

    if (settings.watch && policy_uses_ticks() && active_space)
        watch_collect(active_space); /* those references came before the tick */
    CALL_HOOKS(on_tick, ticks);
    tick_pools(ticks);
    for_each_space (space)
        any_ran |= tick_own_time(space);
    objects_now += any_ran;
    OBSERVE(EVENT_TICKS, .number = ticks);
    load_tick(ticks);
}

void pager_await_turn(struct space *space)
{
    load_note_awake(space);
    while (space->load_control.suspended && !space->doomed) {
        totals.suspensions++;
        space->counters.suspensions++;
        OBSERVE(EVENT_SUSPENDED, space);
        instruction_done(space);
        watch_close(space);
        standby_release_range(space, 0, KERNEL_BASE);

        while (space->load_control.suspended && !space->doomed)
            sleep_on(&space->load_control);

        OBSERVE(EVENT_RESUMED, space);
        for_each_mechanism_with (on_resume, each)
            if (!space->doomed)
                each->on_resume(space);
    }
}
