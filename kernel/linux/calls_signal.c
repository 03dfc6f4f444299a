/* System calls on signals. There are no handlers, so a signal either is ignored or kills. */
#include "kernel/syscall.h"
#include "kernel/user_memory.h"

#define SIG_IGN 1

static uint64_t signal_bit(int signal)
{
    return 1ull << (signal - 1);
}

static bool is_harmless(int signal)
{
    return signal == SIGCHLD || signal == SIGCONT || signal == SIGSTOP || signal == SIGURG ||
           signal == SIGWINCH;
}

void signal_send(struct process *process, int signal)
{
    if (signal && !is_harmless(signal) && !(process->ignored_signals & signal_bit(signal)))
        process_kill(process, signal);
}

/* All processes are one group, which is pid 0. Pid -1 is all but the caller and the first. */
static int32_t sys_kill(const uint32_t *argument)
{
    int pid = (int)argument[0], result = -ESRCH;

    if (argument[1] > SIGNAL_LAST)
        return -EINVAL;
    for_each_process (process) {
        if (process->pid == pid || !pid || (pid == -1 && process != current && process->pid > 1)) {
            signal_send(process, (int)argument[1]);
            result = 0;
        }
    }
    return result;
}

static int32_t sys_tgkill(const uint32_t *argument)
{
    return (int32_t)argument[1] > 0 ? sys_kill(argument + 1) : -EINVAL;
}

/* Only whether the signal is ignored is remembered. */
static int32_t sys_rt_sigaction(const uint32_t *argument)
{
    uint32_t signal = argument[0], action[5] = {0}, old[5] = {0};

    if (!signal || signal > SIGNAL_LAST ||
        (argument[1] && (signal == SIGKILL || signal == SIGSTOP)))
        return -EINVAL;
    old[0] = current->ignored_signals & signal_bit(signal) ? SIG_IGN : 0;
    if (argument[1]) {
        if (copy_from_user(action, argument[1], sizeof action))
            return -EFAULT;
        current->ignored_signals &= ~signal_bit(signal);
        current->ignored_signals |= action[0] == SIG_IGN ? signal_bit(signal) : 0;
    }
    return argument[2] ? copy_to_user(argument[2], old, sizeof old) : 0;
}

static int32_t sys_rt_sigprocmask(const uint32_t *argument)
{
    uint64_t mask, none_blocked = 0;

    if (argument[1] && copy_from_user(&mask, argument[1], sizeof mask))
        return -EFAULT;
    return argument[2] ? copy_to_user(argument[2], &none_blocked, sizeof none_blocked) : 0;
}

static int32_t sys_pause(const uint32_t *argument)
{
    while (block_on(&current->signal))
        ;
    return -EINTR;
}

const struct call signal_calls[] = {
    {SYS_KILL, sys_kill},
    {SYS_TGKILL, sys_tgkill},
    {SYS_RT_SIGACTION, sys_rt_sigaction},
    {SYS_RT_SIGPROCMASK, sys_rt_sigprocmask},
    {SYS_PAUSE, sys_pause},
    {0},
};
