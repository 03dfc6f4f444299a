/* Load control. When the processes need more frames than there are, all of them thrash. It is
 * better to run those that fit, swap the rest out whole, and take turns. */
#pragma once

#include "mm/frame.h"

struct load_control {
    bool suspended;
    bool blocked; /* set by the kernel while the process waits for anything but paging */
    bool idle;    /* blocked for so long that others may run in its place */
    uint64_t ticks_blocked;
    uint64_t suspended_at; /* its own time then, in nanoseconds */
};

#define load_is_running(space) (!(space)->load_control.suspended && !(space)->load_control.idle)

bool load_any_suspended(void);

/* Decides again who runs, and divides the frames among them. None of these sleeps. */
void load_balance(void);
void load_tick(uint64_t ticks);
void load_note_awake(struct space *space); /* it is about to run in user mode */

/* False if pager_await_turn would do nothing, as after most traps. */
static inline bool load_is_unsettled(const struct load_control *state)
{
    return state->suspended || state->idle || state->ticks_blocked;
}
