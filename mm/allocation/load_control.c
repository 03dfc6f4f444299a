/* Processes run in the order of `spaces`, as many as fit. After each turn the first goes last, so
 * every process comes first in the end, and the first always runs. */
#include "mm/allocation/load_control.h"

#include "mm/space.h"

static unsigned suspended_count, ticks_this_turn;

static bool in_force(void)
{
    return settings.load_control || settings.scope == SCOPE_LOCAL;
}

bool load_any_suspended(void)
{
    return suspended_count > 0;
}

/* Without load-control=1 a process is only kept out when there is no minimum share for it. */
static unsigned frames_needed(const struct space *space)
{
    return MAX(settings.load_control ? space->working_set.size : 0, INSTRUCTION_PAGES);
}

static void choose_who_runs(void)
{
    unsigned total = share_total_frames(), left = total;

    suspended_count = 0;
    for_each_space (space) {
        struct load_control *state = &space->load_control;
        unsigned need = frames_needed(space);
        /* To come back it needs room to spare, or it would be out again at the next tick. */
        unsigned margin = state->suspended && settings.load_control ? need / 8 : 0;

        if (state->idle)
            continue;
        state->suspended = left < total && need + margin > left;
        if (state->suspended) {
            suspended_count++;
            state->suspended_at = space->time_ns;
        } else {
            left -= MIN(need, left);
            wake_all(state);
        }
    }
}

void load_balance(void)
{
    if (in_force())
        choose_who_runs();
    shares_divide();
}

/* However short a turn is, it lasts until the process has got its pages back and has run. */
static void end_turn(void)
{
    struct space *first = spaces;

    while (first && !load_is_running(first))
        first = first->next;
    if (first && first->time_ns > first->load_control.suspended_at) {
        space_move_to_end(first);
        ticks_this_turn = 0;
    }
}

/* A blocked process keeps its place for as long as it would take to read its pages back, and a
 * whole tick at least. Otherwise every short wait would swap one process in and another out. */
static void notice_if_idle(struct space *space, uint64_t ticks)
{
    struct load_control *state = &space->load_control;
    uint64_t reload_us = settings.modelled_disk ? (uint64_t)space->resident * settings.disk_us : 0;

    state->ticks_blocked = state->blocked ? state->ticks_blocked + ticks : 0;
    state->idle = state->ticks_blocked > 1 + reload_us / 1000 / settings.tick_ms;
}

void load_tick(uint64_t ticks)
{
    if (!in_force())
        return;
    for_each_space (space)
        notice_if_idle(space, ticks);
    /* A lull does not restart the turn, or a process that naps could stay first for ever. */
    if (load_any_suspended() && ++ticks_this_turn >= settings.turn)
        end_turn();
    load_balance();
}

void load_note_awake(struct space *space)
{
    space->load_control.ticks_blocked = 0;
    if (space->load_control.idle) {
        space->load_control.idle = false;
        load_balance();
    }
}
