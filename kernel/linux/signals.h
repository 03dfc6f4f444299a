/* Signals, their handlers, and the timers that send them. */
#pragma once

#include "kernel/trap.h"
#include "lib/address.h"
#include "lib/linux.h"

struct process;

#define SIGNAL_BIT(number) (1ull << ((number)-1))
#define UNBLOCKABLE        (SIGNAL_BIT(SIGKILL) | SIGNAL_BIT(SIGSTOP))

struct signal_stack { /* Linux's stack_t */
    vaddr_t start;
    uint32_t flags, size;
};

struct signals {
    /* A child inherits these. Arrays are by the signal's number. */
    struct signal_action actions[SIGNAL_LAST + 1];
    uint64_t blocked;
    struct signal_stack stack; /* of size 0, if there is no other stack for handlers */

    uint64_t pending; /* at most one of each */
    struct signal_info infos[SIGNAL_LAST + 1];
    int raised;                /* by the instruction that has just trapped, so it goes first */
    uint32_t restartable_call; /* the number of one that a signal has just interrupted, or 0 */
    bool suspended;            /* in sigsuspend, which has put `blocked` in `blocked_before` */
    uint64_t blocked_before;

    struct interval_timer {
        uint64_t due, interval; /* in nanoseconds; `due` is 0 if it is off */
    } timers[ITIMERS];
};

/* One that counts the process's own running time. */
static inline bool has_own_timer(const struct signals *signals)
{
    return signals->timers[ITIMER_VIRTUAL].due || signals->timers[ITIMER_PROF].due;
}

/* ---- signals.c ---- */

/* The signal is dropped, or kills, or is left pending. Never sleeps. */
void signal_send(struct process *process, struct signal_info info);

/* For a fault of the running program. False, and nothing is done, unless a handler will get it. */
bool signal_raise(struct signal_info info);

int put_signal_info(vaddr_t to, struct signal_info info); /* 0 or -EFAULT; may sleep */
int signal_take(uint64_t among); /* one of those that is pending, and now is not; or 0 */
bool signal_is_ignored(const struct signals *signals, int number);

/* Before user mode: acts on one signal, and returns whether there was one. May sleep. */
bool signal_deliver(void);

/* A handler that pages can outlast the time between two signals. So if the next has come from
 * outside the process, the code that was interrupted runs one instruction first. */
void signal_handler_returned(void);

void signals_inherit(struct signals *child);
void signals_reset_for_exec(void);

uint64_t timer_now(const struct process *process, unsigned which);
void timers_check(struct process *process); /* sends the signals that are due */

/* ---- signal_frame.c. These may sleep, and return false if the program's stack is bad. ---- */

/* Saves the program's state on its stack, and has it go on in the handler. */
bool signal_frame_push(const struct signal_info *info, const struct signal_action *action,
                       uint64_t blocked_after);
bool signal_frame_pop(bool is_plain); /* for a handler without SA_SIGINFO */
bool signal_stack_in_use(void);
