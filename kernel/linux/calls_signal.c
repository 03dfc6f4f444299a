/* System calls on signals and timers. */
#include "kernel/clock.h"
#include "kernel/syscall.h"
#include "kernel/user_memory.h"

enum {
    SIG_BLOCK,
    SIG_UNBLOCK,
    SIG_SETMASK
};
enum {
    SS_ONSTACK = 1,
    SS_DISABLE = 2,
    SMALLEST_STACK = 2048
};

struct timeval32 {
    int32_t seconds, microseconds;
};

/* All processes are one group, which is pid 0. Pid -1 is all but the caller and the first. */
static int send_to(int pid, uint32_t number, int code)
{
    int result = -ESRCH;

    if (number > SIGNAL_LAST)
        return -EINVAL;
    if (number == SIGSTOP)
        lack(0, "SIGSTOP, which is accepted but stops nothing");
    for_each_process (process) {
        if (process->pid == pid || !pid || (pid == -1 && process != current && process->pid > 1)) {
            if (number)
                signal_send(process,
                            (struct signal_info){(int)number, 0, code, .pid = current->pid});
            result = 0;
        }
    }
    return result;
}

static int32_t sys_kill(const uint32_t *argument)
{
    return send_to((int)argument[0], argument[1], SI_USER);
}

static int32_t sys_tkill(const uint32_t *argument)
{
    return (int)argument[0] > 0 ? send_to((int)argument[0], argument[1], SI_TKILL) : -EINVAL;
}

static int32_t sys_tgkill(const uint32_t *argument)
{
    return sys_tkill(argument + 1);
}

static int32_t sys_rt_sigaction(const uint32_t *argument)
{
    struct signals *signals = &current->signals;
    uint32_t number = argument[0];
    struct signal_action action;

    if (!number || number > SIGNAL_LAST || (argument[1] && SIGNAL_BIT(number) & UNBLOCKABLE))
        return -EINVAL;

    struct signal_action old = signals->actions[number];
    if (argument[1]) {
        if (copy_from_user(&action, argument[1], sizeof action))
            return -EFAULT;
        signals->actions[number] = action;
        if (signal_is_ignored(signals, (int)number))
            signals->pending &= ~SIGNAL_BIT(number);
    }
    return argument[2] ? copy_to_user(argument[2], &old, sizeof old) : 0;
}

static int32_t sys_rt_sigprocmask(const uint32_t *argument)
{
    uint64_t old = current->signals.blocked, set;

    if (argument[1]) {
        if (copy_from_user(&set, argument[1], sizeof set))
            return -EFAULT;
        if (argument[0] > SIG_SETMASK)
            return -EINVAL;
        set = argument[0] == SIG_BLOCK ? old | set : argument[0] == SIG_UNBLOCK ? old & ~set : set;
        current->signals.blocked = set & ~UNBLOCKABLE;
    }
    return argument[2] ? copy_to_user(argument[2], &old, sizeof old) : 0;
}

static int32_t sys_rt_sigpending(const uint32_t *argument)
{
    uint64_t set = current->signals.pending & current->signals.blocked;

    return copy_to_user(argument[0], &set, sizeof set);
}

static int32_t sys_pause(const uint32_t *argument)
{
    while (block_on(&current->signals))
        continue;
    return -EINTR;
}

/* The old mask comes back when the handler returns. */
static int32_t sys_rt_sigsuspend(const uint32_t *argument)
{
    struct signals *signals = &current->signals;
    uint64_t set;

    if (copy_from_user(&set, argument[0], sizeof set))
        return -EFAULT;
    signals->blocked_before = signals->blocked;
    signals->blocked = set & ~UNBLOCKABLE;
    signals->suspended = true;
    for (int number = 1; number <= SIGNAL_LAST; number++)
        if (!(set & SIGNAL_BIT(number)) && signal_is_ignored(signals, number))
            signals->pending &= ~SIGNAL_BIT(number); /* it would end the wait, with no handler */
    return sys_pause(argument);
}

static int32_t wait_for_signal(const uint32_t *argument, bool wide)
{
    uint64_t set, end;
    int number, error = read_deadline(argument[2], wide, false, &end);

    if (error || copy_from_user(&set, argument[0], sizeof set))
        return error ? error : -EFAULT;
    while (!(number = signal_take(set))) {
        if (clock_now() >= end)
            return -EAGAIN;
        if (!block_until(&current->signals, end))
            return -EINTR;
    }
    return argument[1] && put_signal_info(argument[1], current->signals.infos[number]) ? -EFAULT
                                                                                       : number;
}

static int32_t sys_rt_sigtimedwait(const uint32_t *argument)
{
    return wait_for_signal(argument, false);
}

static int32_t sys_rt_sigtimedwait64(const uint32_t *argument)
{
    return wait_for_signal(argument, true);
}

static int32_t sys_sigaltstack(const uint32_t *argument)
{
    struct signal_stack old = current->signals.stack, new;

    old.flags = signal_stack_in_use() ? SS_ONSTACK : old.size ? 0 : SS_DISABLE;
    if (argument[0]) {
        if (copy_from_user(&new, argument[0], sizeof new))
            return -EFAULT;
        if (old.flags == SS_ONSTACK || new.flags > SS_DISABLE)
            return old.flags == SS_ONSTACK ? -EPERM : -EINVAL;
        if (new.flags != SS_DISABLE &&new.size < SMALLEST_STACK)
            return -ENOMEM;
        current->signals.stack = new.flags == SS_DISABLE ? (struct signal_stack){0} : new;
    }
    return argument[1] ? copy_to_user(argument[1], &old, sizeof old) : 0;
}

static int32_t return_from_handler(bool is_plain)
{
    if (!signal_frame_pop(is_plain))
        process_kill(current, SIGSEGV);
    signal_handler_returned();
    return (int32_t)current->frame->eax;
}

static int32_t sys_rt_sigreturn(const uint32_t *argument)
{
    return return_from_handler(false);
}

static int32_t sys_sigreturn(const uint32_t *argument)
{
    return return_from_handler(true);
}

/* Sets a timer, unless `new` is NULL, and returns it as it was. Here `due` is the time left. */
static struct interval_timer exchange_timer(unsigned which, const struct interval_timer *new)
{
    struct interval_timer *timer = &current->signals.timers[which], old = *timer;
    uint64_t now = timer_now(current, which);

    if (old.due)
        old.due = old.due > now + 1000 ? old.due - now : 1000;
    if (new)
        *timer = (struct interval_timer){new->due ? now + new->due : 0, new->interval};
    timers_check(current);
    return old;
}

static int32_t sys_alarm(const uint32_t *argument)
{
    uint64_t left =
        exchange_timer(ITIMER_REAL, &(struct interval_timer){argument[0] * NS_PER_SECOND}).due;

    return (int32_t)MAX((left + NS_PER_SECOND / 2) / NS_PER_SECOND, left > 0);
}

static bool is_valid(struct timeval32 time)
{
    return time.seconds >= 0 && (uint32_t)time.microseconds < 1000000;
}

static uint64_t from_timeval(struct timeval32 time)
{
    return time.seconds * NS_PER_SECOND + time.microseconds * 1000ull;
}

static struct timeval32 to_timeval(uint64_t time)
{
    return (struct timeval32){(int32_t)(time / NS_PER_SECOND),
                              (int32_t)(time % NS_PER_SECOND / 1000)};
}

static int put_timer(vaddr_t to, struct interval_timer timer)
{
    struct timeval32 pair[] = {to_timeval(timer.interval), to_timeval(timer.due)};

    return copy_to_user(to, pair, sizeof pair);
}

static int32_t sys_getitimer(const uint32_t *argument)
{
    return argument[0] < ITIMERS ? put_timer(argument[1], exchange_timer(argument[0], NULL))
                                 : -EINVAL;
}

static int32_t sys_setitimer(const uint32_t *argument)
{
    struct timeval32 pair[2] = {0}; /* the interval, and the first wait */

    if (argument[1] && copy_from_user(pair, argument[1], sizeof pair))
        return -EFAULT;
    if (argument[0] >= ITIMERS || !is_valid(pair[0]) || !is_valid(pair[1]))
        return -EINVAL;

    struct interval_timer new = {from_timeval(pair[1]), from_timeval(pair[0])};
    struct interval_timer old = exchange_timer(argument[0], &new);
    return argument[2] ? put_timer(argument[2], old) : 0;
}

const struct call signal_calls[] = {
    {SYS_KILL, sys_kill},
    {SYS_TKILL, sys_tkill},
    {SYS_TGKILL, sys_tgkill},
    {SYS_RT_SIGACTION, sys_rt_sigaction},
    {SYS_RT_SIGPROCMASK, sys_rt_sigprocmask},
    {SYS_RT_SIGPENDING, sys_rt_sigpending},
    {SYS_RT_SIGSUSPEND, sys_rt_sigsuspend},
    {SYS_RT_SIGTIMEDWAIT, sys_rt_sigtimedwait},
    {SYS_RT_SIGTIMEDWAIT64, sys_rt_sigtimedwait64},
    {SYS_PAUSE, sys_pause},
    {SYS_SIGALTSTACK, sys_sigaltstack},
    {SYS_SIGRETURN, sys_sigreturn},
    {SYS_RT_SIGRETURN, sys_rt_sigreturn},
    {SYS_ALARM, sys_alarm},
    {SYS_GETITIMER, sys_getitimer},
    {SYS_SETITIMER, sys_setitimer},
    {0},
};
