/* System calls on processes. */
#include "kernel/clock.h"
#include "kernel/linux/exec.h"
#include "kernel/linux/path.h"
#include "kernel/syscall.h"
#include "kernel/user_memory.h"
#include "mm/support/kmem.h"

enum {
    CLONE_VM = 0x100,
    CLONE_VFORK = 0x4000,
    CLONE_CHILD_SETTID = 0x1000000
};

enum {
    P_ALL,
    P_PID,
    P_PGID,
    WEXITED = 4,
    WNOWAIT = 0x1000000
};

static int32_t sys_exit(const uint32_t *argument)
{
    process_exit((int)(argument[0] & 0xff) << 8);
}

static int32_t sys_fork(const uint32_t *argument)
{
    return process_fork(0, 0, false);
}

static int32_t sys_vfork(const uint32_t *argument)
{
    return process_fork(0, 0, true);
}

/* As fork and posix_spawn use it. There are no threads. */
static int32_t sys_clone(const uint32_t *argument)
{
    if (argument[0] & CLONE_VM && !(argument[0] & CLONE_VFORK))
        return lack(-EINVAL, "pthread_create, or clone with CLONE_VM: there are no threads");
    return process_fork(argument[1], argument[0] & CLONE_CHILD_SETTID ? argument[4] : 0,
                        argument[0] & CLONE_VM);
}

/* Appends the strings of a null-ended array. Returns how many, or an error. */
static int gather_strings(vaddr_t array, char *bytes, size_t *size)
{
    for (int count = 0;; count++) {
        vaddr_t string = 0;

        if (array && copy_from_user(&string, array + count * sizeof string, sizeof string))
            return -EFAULT;
        if (!string)
            return count;

        int length = copy_string_from_user(bytes + *size, string, ARGUMENT_BYTES - *size);
        if (length < 0)
            return length == -ENAMETOOLONG ? -E2BIG : length;
        *size += length + 1;
    }
}

static int32_t sys_execve(const uint32_t *argument)
{
    char name[PATH_BYTES];
    struct open_file file;
    int error = path_read(AT_FDCWD, argument[0], name);

    if (error || (error = path_look_up(name, &file)) || file.kind != OPEN_FILE)
        return error ? error : -EACCES;
    file_show_name(name);

    char *bytes = kmem_allocate(ARGUMENT_BYTES);
    if (!bytes)
        return -ENOMEM;
    object_hold(file.object); /* it may be unlinked while we sleep */

    size_t size = 0;
    int arguments = gather_strings(argument[1], bytes, &size);
    int variables = arguments < 0 ? arguments : gather_strings(argument[2], bytes, &size);
    error = variables < 0
                ? variables
                : exec(file.object, &(struct arguments){bytes, size, arguments, variables});
    object_release(file.object);
    kmem_free(bytes, ARGUMENT_BYTES);
    return error;
}

static int put_usage(vaddr_t to, struct usage usage)
{
    struct rusage rusage = {
        .user_time = {(int32_t)(usage.time_ns / NS_PER_SECOND),
                      (int32_t)(usage.time_ns % NS_PER_SECOND / 1000)},
        .most_resident_kib = (int32_t)(usage.most_resident * (PAGE_SIZE / 1024)),
        .minor_faults = (int32_t)usage.minor_faults,
        .major_faults = (int32_t)usage.major_faults,
        .blocks_in = (int32_t)(usage.page_ins * (PAGE_SIZE / 512)),
        .blocks_out = (int32_t)(usage.page_outs * (PAGE_SIZE / 512)),
    };

    return copy_to_user(to, &rusage, sizeof rusage);
}

static int32_t sys_wait4(const uint32_t *argument)
{
    int pid = process_wait((int)argument[0], !(argument[2] & WNOHANG));

    if (pid <= 0)
        return pid;

    int status = process_find(pid)->status;
    struct usage usage = process_reap(process_find(pid));
    if ((argument[1] && copy_to_user(argument[1], &status, sizeof status)) ||
        (argument[3] && put_usage(argument[3], usage)))
        return -EFAULT;
    return pid;
}

/* No process ever stops, so only an exit can be waited for. */
static int32_t sys_waitid(const uint32_t *argument)
{
    unsigned kind = argument[0], options = argument[3];
    struct signal_info info = {0};
    struct usage usage = {0};

    if (kind > P_PGID || (kind == P_PID && (int)argument[1] <= 0))
        return -EINVAL;
    if (!(options & WEXITED))
        return lack(-EINVAL, "waitid without WEXITED: no process ever stops");

    int pid = process_wait(kind == P_PID ? (int)argument[1] : -1, !(options & WNOHANG));
    if (pid < 0)
        return pid;
    if (pid > 0)
        info = process_ending(process_find(pid));
    if (pid > 0 && !(options & WNOWAIT))
        usage = process_reap(process_find(pid));
    if (argument[2] && put_signal_info(argument[2], info))
        return -EFAULT;
    return argument[4] ? put_usage(argument[4], usage) : 0;
}

static int32_t sys_waitpid(const uint32_t *argument)
{
    return sys_wait4((uint32_t[]){argument[0], argument[1], argument[2], 0});
}

static int32_t sys_getrusage(const uint32_t *argument)
{
    int who = (int)argument[0];

    if (who < RUSAGE_CHILDREN || who > RUSAGE_THREAD)
        return -EINVAL;
    return put_usage(argument[1],
                     who == RUSAGE_CHILDREN ? current->children : process_usage(current->space));
}

static int32_t sys_set_thread_area(const uint32_t *argument)
{
    struct {
        uint32_t entry, base, limit, flags;
    } area;

    if (copy_from_user(&area, argument[0], sizeof area))
        return -EFAULT;
    if (area.entry == UINT32_MAX) { /* any that is free */
        for (area.entry = FIRST_TLS; current->tls[area.entry - FIRST_TLS];)
            if (++area.entry == FIRST_TLS + TLS_COUNT)
                return -ESRCH;
        if (copy_to_user(argument[0], &area.entry, sizeof area.entry))
            return -EFAULT;
    }
    if (area.entry - FIRST_TLS >= TLS_COUNT)
        return -EINVAL;
    current->tls[area.entry - FIRST_TLS] = area.base;
    cpu_state_save(current);
    cpu_state_load(current);
    return 0;
}

static int32_t sys_getpid(const uint32_t *argument)
{
    return current->pid;
}

static int32_t sys_getppid(const uint32_t *argument)
{
    return process_parent_pid(current);
}

static int32_t sys_sched_yield(const uint32_t *argument)
{
    yield();
    return 0;
}

const struct call process_calls[] = {
    {SYS_EXIT, sys_exit},
    {SYS_EXIT_GROUP, sys_exit},
    {SYS_FORK, sys_fork},
    {SYS_VFORK, sys_vfork},
    {SYS_CLONE, sys_clone},
    {SYS_EXECVE, sys_execve},
    {SYS_WAIT4, sys_wait4},
    {SYS_WAITPID, sys_waitpid},
    {SYS_WAITID, sys_waitid},
    {SYS_GETRUSAGE, sys_getrusage},
    {SYS_SET_THREAD_AREA, sys_set_thread_area},
    {SYS_GETPID, sys_getpid},
    {SYS_GETTID, sys_getpid},
    {SYS_SET_TID_ADDRESS, sys_getpid},
    {SYS_GETPPID, sys_getppid},
    {SYS_SCHED_YIELD, sys_sched_yield},

    /* Everyone is root, and there are no threads for the C library to register. */
    {SYS_GETUID32},
    {SYS_GETEUID32},
    {SYS_GETGID32},
    {SYS_GETEGID32},
    {SYS_SETUID32},
    {SYS_SETGID32},
    {SYS_SET_ROBUST_LIST},
    {SYS_CLONE3, .result = -ENOSYS},
    {SYS_RSEQ, .result = -ENOSYS},
    {SYS_PRCTL, .result = -EINVAL},
    {0},
};
