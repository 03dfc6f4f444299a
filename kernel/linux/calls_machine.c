/* System calls that ask about the machine: its name, its size, its limits. */
#include "kernel/clock.h"
#include "kernel/linux/open_file.h"
#include "kernel/syscall.h"
#include "kernel/user_memory.h"
#include "mm/swap.h"

enum {
    RLIMIT_STACK = 3,
    RLIMIT_CORE = 4,
    RLIMIT_RSS = 5,
    RLIMIT_NPROC = 6,
    RLIMIT_NOFILE = 7,
    RLIMIT_MEMLOCK = 8,
    RLIMIT_AS = 9
};

static int32_t sys_getrandom(const uint32_t *argument)
{
    return file_read(&(struct open_file){OPEN_RANDOM, .readable = true}, argument[0], argument[1]);
}

/* The C library refuses to start on anything but a recent Linux. */
static int32_t sys_uname(const uint32_t *argument)
{
    static const char names[6][65] = {"Linux", "faultline", "6.1.0", "Faultline", "i686", "(none)"};

    return copy_to_user(argument[0], names, sizeof names);
}

static int32_t sys_sysinfo(const uint32_t *argument)
{
    struct {
        uint32_t uptime, loads[3], memory, free_memory, shared, buffers, swap, free_swap;
        uint32_t processes, high[2], unit, padding[2];
    } info = {clock_now() / NS_PER_SECOND,    .memory = settings.frames,
              .free_memory = frames_free(),   .swap = swap_slots(),
              .free_swap = swap_free_slots(), .unit = PAGE_SIZE};

    for_each_process (process)
        info.processes++;
    return copy_to_user(argument[0], &info, sizeof info);
}

/* UINT32_MAX is no limit. */
static uint32_t limit_of(unsigned resource)
{
    switch (resource) {
    case RLIMIT_STACK:
        return KERNEL_BASE - STACK_LIMIT;
    case RLIMIT_NPROC:
        return MOST_PROCESSES;
    case RLIMIT_NOFILE:
        return MOST_DESCRIPTORS;
    case RLIMIT_MEMLOCK:
        return settings.frames / 2 * PAGE_SIZE;
    case RLIMIT_AS:
        return current->most_bytes_mapped ? current->most_bytes_mapped : UINT32_MAX;
    default:
        return UINT32_MAX;
    }
}

/* There are no core files, and Linux too does nothing with a limit on the resident size. */
static int set_limit(unsigned resource, uint64_t soft, uint64_t hard)
{
    uint32_t limit = MIN(soft, UINT32_MAX);

    if (soft > hard)
        return -EINVAL;
    if (resource == RLIMIT_AS)
        current->most_bytes_mapped = MAX(limit, 1);
    else if (resource != RLIMIT_CORE && resource != RLIMIT_RSS && limit != limit_of(resource))
        return lack(-EPERM, "setrlimit of resource %u: only RLIMIT_AS can change", resource);
    return 0;
}

static int32_t sys_ugetrlimit(const uint32_t *argument)
{
    uint32_t limit = limit_of(argument[0]);
    uint32_t pair[] = {limit, argument[0] == RLIMIT_AS ? UINT32_MAX : limit};

    return copy_to_user(argument[1], pair, sizeof pair);
}

static int32_t sys_setrlimit(const uint32_t *argument)
{
    uint32_t pair[2];

    return copy_from_user(pair, argument[1], sizeof pair)
               ? -EFAULT
               : set_limit(argument[0], pair[0], pair[1]);
}

static int32_t sys_prlimit64(const uint32_t *argument)
{
    uint64_t limit = limit_of(argument[1]) == UINT32_MAX ? UINT64_MAX : limit_of(argument[1]);
    uint64_t old[] = {limit, argument[1] == RLIMIT_AS ? UINT64_MAX : limit}, new[2];
    int error = 0;

    if (argument[0] && (int)argument[0] != current->pid)
        return lack(-EPERM, "prlimit of another process");
    if (argument[2])
        error = copy_from_user(new, argument[2], sizeof new)
                    ? -EFAULT
                    : set_limit(argument[1], new[0], new[1]);
    return error || !argument[3] ? error : copy_to_user(argument[3], old, sizeof old);
}

/* There is one CPU, whose number is 0. */
static int32_t sys_sched_getaffinity(const uint32_t *argument)
{
    uint32_t cpus = 1;

    if (argument[1] < sizeof cpus)
        return -EINVAL;
    return copy_to_user(argument[2], &cpus, sizeof cpus) ? -EFAULT : (int32_t)sizeof cpus;
}

static int32_t sys_sched_setaffinity(const uint32_t *argument)
{
    uint8_t cpus = 0;

    return argument[1] && copy_from_user(&cpus, argument[2], 1) ? -EFAULT : cpus & 1 ? 0 : -EINVAL;
}

const struct call machine_calls[] = {
    {SYS_GETRANDOM, sys_getrandom},
    {SYS_UNAME, sys_uname},
    {SYS_SYSINFO, sys_sysinfo},
    {SYS_UGETRLIMIT, sys_ugetrlimit},
    {SYS_SETRLIMIT, sys_setrlimit},
    {SYS_PRLIMIT64, sys_prlimit64},
    {SYS_SCHED_GETAFFINITY, sys_sched_getaffinity},
    {SYS_SCHED_SETAFFINITY, sys_sched_setaffinity},
    {0},
};
