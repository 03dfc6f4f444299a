/* System calls that ask about the machine: its time, its name, its size. Time starts at zero on
 * each boot, and "random" bytes come from the seed, so that runs repeat. */
#include "kernel/clock.h"
#include "kernel/syscall.h"
#include "kernel/user_memory.h"
#include "lib/random.h"
#include "mm/swap.h"

enum {
    CLOCK_PROCESS = 2,
    CLOCK_THREAD = 3,
    TIMER_ABSTIME = 1
};
enum {
    RLIMIT_STACK = 3,
    RLIMIT_NPROC = 6,
    RLIMIT_NOFILE = 7,
    RLIMIT_MEMLOCK = 8
};

#define MOST_RANDOM_BYTES (32u << 20) /* as on Linux */

struct timespec64 {
    int64_t seconds;
    int32_t nanoseconds, padding;
};

static uint64_t read_clock(unsigned which)
{
    return which == CLOCK_PROCESS || which == CLOCK_THREAD ? current->space->time_ns : clock_now();
}

/* Seconds, and the rest in units of `unit` nanoseconds. */
static int put_time32(vaddr_t to, uint64_t time, unsigned unit)
{
    uint32_t parts[] = {time / NS_PER_SECOND, time % NS_PER_SECOND / unit};

    return copy_to_user(to, parts, sizeof parts);
}

static int32_t sys_clock_gettime(const uint32_t *argument)
{
    return put_time32(argument[1], read_clock(argument[0]), 1);
}

static int32_t sys_clock_gettime64(const uint32_t *argument)
{
    uint64_t time = read_clock(argument[0]);
    uint64_t parts[] = {time / NS_PER_SECOND, time % NS_PER_SECOND};

    return copy_to_user(argument[1], parts, sizeof parts);
}

static int32_t sys_gettimeofday(const uint32_t *argument)
{
    return argument[0] ? put_time32(argument[0], clock_now(), 1000) : 0;
}

static int32_t sys_time(const uint32_t *argument)
{
    int32_t seconds = (int32_t)(clock_now() / NS_PER_SECOND);

    return argument[0] && copy_to_user(argument[0], &seconds, sizeof seconds) ? -EFAULT : seconds;
}

static int32_t sleep_for(int64_t seconds, int32_t nanoseconds, unsigned flags)
{
    if (seconds < 0 || (uint32_t)nanoseconds >= NS_PER_SECOND)
        return -EINVAL;

    uint64_t time = MIN(seconds, INT32_MAX) * NS_PER_SECOND + nanoseconds;
    clock_sleep(flags & TIMER_ABSTIME ? time - MIN(time, clock_now()) : time);
    return 0;
}

static int32_t sys_clock_nanosleep(const uint32_t *argument)
{
    struct timespec32 time;
    int error = copy_from_user(&time, argument[2], sizeof time);

    return error ? error : sleep_for(time.seconds, time.nanoseconds, argument[1]);
}

static int32_t sys_clock_nanosleep64(const uint32_t *argument)
{
    struct timespec64 time;
    int error = copy_from_user(&time, argument[2], sizeof time);

    return error ? error : sleep_for(time.seconds, time.nanoseconds, argument[1]);
}

static int32_t sys_nanosleep(const uint32_t *argument)
{
    return sys_clock_nanosleep((uint32_t[]){0, 0, argument[0]});
}

static uint64_t draws;

static int give_draws(vaddr_t piece, size_t size, size_t done, const void *nothing)
{
    uint8_t bytes[PAGE_SIZE];

    for (size_t i = 0; i < size; i++)
        bytes[i] = random_next(&draws);
    return copy_to_user(piece, bytes, size);
}

static int32_t sys_getrandom(const uint32_t *argument)
{
    draws += settings.seed;
    return move_by_pages(argument[0], MIN(argument[1], MOST_RANDOM_BYTES), give_draws, NULL);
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

static int32_t sys_ugetrlimit(const uint32_t *argument)
{
    uint32_t limit = argument[0] == RLIMIT_STACK     ? KERNEL_BASE - STACK_LIMIT
                     : argument[0] == RLIMIT_NPROC   ? MOST_PROCESSES
                     : argument[0] == RLIMIT_NOFILE  ? MOST_DESCRIPTORS
                     : argument[0] == RLIMIT_MEMLOCK ? settings.frames / 2 * PAGE_SIZE
                                                     : UINT32_MAX;

    return copy_to_user(argument[1], (uint32_t[]){limit, limit}, 2 * sizeof limit);
}

const struct call machine_calls[] = {
    {SYS_CLOCK_GETTIME, sys_clock_gettime},
    {SYS_CLOCK_GETTIME64, sys_clock_gettime64},
    {SYS_GETTIMEOFDAY, sys_gettimeofday},
    {SYS_TIME, sys_time},
    {SYS_NANOSLEEP, sys_nanosleep},
    {SYS_CLOCK_NANOSLEEP, sys_clock_nanosleep},
    {SYS_CLOCK_NANOSLEEP64, sys_clock_nanosleep64},
    {SYS_GETRANDOM, sys_getrandom},
    {SYS_UNAME, sys_uname},
    {SYS_SYSINFO, sys_sysinfo},
    {SYS_UGETRLIMIT, sys_ugetrlimit},
    {0},
};
