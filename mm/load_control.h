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

bool load_is_running(const struct space *space); /* neither suspended nor idle */
bool load_any_suspended(void);

/* Decides again who runs, and divides the frames among them. Never sleeps. */
void load_balance(void);
void load_tick(uint64_t ticks);

/* Call before returning to user mode. A suspended process swaps itself out here, and sleeps. */
void load_await_turn(struct space *space);
