/* Decides what becomes of each signal. A handler starts just before the return to user mode. */
#include "drivers/link.h"
#include "kernel/clock.h"
#include "kernel/process.h"
#include "kernel/user_memory.h"
#include "lib/string.h"
#include "mm/observer.h"

#define SYSTEM_CALL_BYTES 2 /* of int $0x80 */

bool signal_is_ignored(const struct signals *signals, int number)
{
    bool harmless = number == SIGCHLD || number == SIGCONT || number == SIGSTOP ||
                    number == SIGURG || number == SIGWINCH;

    return signals->actions[number].handler == SIG_IGN ||
           (signals->actions[number].handler == SIG_DFL && harmless);
}

void signal_send(struct process *process, struct signal_info info)
{
    struct signals *signals = &process->signals;
    bool blocked = signals->blocked & SIGNAL_BIT(info.number);

    if (!process->space || signals->pending & SIGNAL_BIT(info.number) ||
        (!blocked && signal_is_ignored(signals, info.number)))
        return;
    if (!blocked && signals->actions[info.number].handler == SIG_DFL) {
        process_kill(process, info.number);
        return;
    }
    signals->pending |= SIGNAL_BIT(info.number);
    signals->infos[info.number] = info;
    unblock(process);
}

bool signal_raise(struct signal_info info)
{
    struct signals *signals = &current->signals;

    if (signals->actions[info.number].handler <= SIG_IGN ||
        signals->blocked & SIGNAL_BIT(info.number))
        return false;
    signals->pending |= SIGNAL_BIT(info.number);
    signals->infos[info.number] = info;
    signals->raised = info.number;
    return true;
}

int put_signal_info(vaddr_t to, struct signal_info info)
{
    char whole[SIGNAL_INFO_BYTES] = {0};

    return copy_to_user(to, memcpy(whole, &info, sizeof info), sizeof whole);
}

int signal_take(uint64_t among)
{
    struct signals *signals = &current->signals;
    int number =
        signals->raised ? signals->raised : __builtin_ffsll((int64_t)(signals->pending & among));

    signals->raised = 0;
    if (number)
        signals->pending &= ~SIGNAL_BIT(number);
    return number;
}

static void start_handler(int number)
{
    struct signals *signals = &current->signals;
    struct signal_action action = signals->actions[number];
    struct signal_info info = signals->infos[number];
    uint64_t blocked_after = signals->suspended ? signals->blocked_before : signals->blocked;

    if (signals->restartable_call && action.flags & SA_RESTART) {
        current->frame->eax = signals->restartable_call;
        current->frame->eip -= SYSTEM_CALL_BYTES;
    }
    signals->restartable_call = 0;
    signals->suspended = false;
    signals->blocked |=
        (action.mask | (action.flags & SA_NODEFER ? 0 : SIGNAL_BIT(number))) & ~UNBLOCKABLE;
    if (action.flags & SA_RESETHAND)
        signals->actions[number].handler = SIG_DFL;
    if (!signal_frame_push(&info, &action, blocked_after) && !current->signal) {
        notify("%s (process %d) ended: its stack has no room for the handler of signal %d. "
               "sigaltstack can give handlers another",
               current->name, current->pid, number);
        process_kill(current, SIGSEGV);
    }
}

/* A handler may evict the pages of the instruction that it interrupts, and the next signal may come
 * before they are back. So an instruction that has faulted is stepped to its end first. */
static bool must_step_first(void)
{
    if (current->frame->vector == TRAP_PAGE_FAULT)
        current->frame->eflags |= FLAG_STEP;
    return current->frame->eflags & FLAG_STEP;
}

void signal_handler_returned(void)
{
    struct signals *signals = &current->signals;

    OBSERVE(EVENT_HANDLER_ENDS, current->space);
    timers_check(current);

    int next = __builtin_ffsll((int64_t)(signals->pending & ~signals->blocked));
    if (next && signals->infos[next].pid != current->pid)
        current->frame->eflags |= FLAG_STEP;
}

bool signal_deliver(void)
{
    struct signals *signals = &current->signals;

    if (has_own_timer(signals))
        timers_check(current);

    bool is_raised = signals->raised;
    bool is_due = signal_is_ready(current) && !current->signal && (is_raised || !must_step_first());
    int number = is_due ? signal_take(~signals->blocked) : 0;
    if (number <= 0)
        return false;
    if (!is_raised && signals->infos[number].pid != current->pid)
        OBSERVE(EVENT_SIGNAL_COMES, current->space, .number = number);
    if (signals->actions[number].handler > SIG_IGN)
        start_handler(number);
    else if (!signal_is_ignored(signals, number))
        process_kill(current, number);
    return true;
}

void signals_inherit(struct signals *child)
{
    memcpy(child->actions, current->signals.actions, sizeof child->actions);
    child->blocked = current->signals.blocked;
    child->stack = current->signals.stack;
}

void signals_reset_for_exec(void)
{
    struct signals *signals = &current->signals;

    for (int number = 1; number <= SIGNAL_LAST; number++)
        signals->actions[number] =
            (struct signal_action){signals->actions[number].handler == SIG_IGN};
    signals->stack = (struct signal_stack){0};
}

/* The kernel's own work takes no time, so the two timers of a process's own time are alike. */
uint64_t timer_now(const struct process *process, unsigned which)
{
    return which == ITIMER_REAL ? clock_now() : process->space->time_ns;
}

void timers_check(struct process *process)
{
    static const int numbers[ITIMERS] = {SIGALRM, SIGVTALRM, SIGPROF};

    for (unsigned which = 0; process->space && which < ITIMERS; which++) {
        struct interval_timer *timer = &process->signals.timers[which];
        uint64_t now = timer_now(process, which);

        if (timer->due && timer->due <= now) {
            timer->due =
                timer->interval ? now + timer->interval - (now - timer->due) % timer->interval : 0;
            signal_send(process, (struct signal_info){numbers[which], .code = SI_KERNEL});
        }
        if (timer->due && which == ITIMER_REAL)
            clock_wake_at(process, timer->due);
    }
}
