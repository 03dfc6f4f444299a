/* System calls that read the clock, or wait. Time starts at zero on each boot. */
#include "kernel/clock.h"
#include "kernel/syscall.h"
#include "kernel/user_memory.h"

enum {
    CLOCK_PROCESS = 2,
    CLOCK_THREAD = 3,
    TIMER_ABSTIME = 1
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

static int put_time64(vaddr_t to, uint64_t time)
{
    uint64_t parts[] = {time / NS_PER_SECOND, time % NS_PER_SECOND};

    return copy_to_user(to, parts, sizeof parts);
}

static int32_t sys_clock_gettime(const uint32_t *argument)
{
    return put_time32(argument[1], read_clock(argument[0]), 1);
}

static int32_t sys_clock_gettime64(const uint32_t *argument)
{
    return put_time64(argument[1], read_clock(argument[0]));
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

static uint64_t resolution(void)
{
    return settings.virtual_clock ? settings.memory_ns : NS_PER_MS;
}

static int32_t sys_clock_getres(const uint32_t *argument)
{
    return argument[1] ? put_time32(argument[1], resolution(), 1) : 0;
}

static int32_t sys_clock_getres64(const uint32_t *argument)
{
    return argument[1] ? put_time64(argument[1], resolution()) : 0;
}

static int32_t sys_times(const uint32_t *argument)
{
    uint32_t used[] = {current->space->time_ns / NS_PER_CLOCK_TICK, 0,
                       current->children.time_ns / NS_PER_CLOCK_TICK, 0};

    if (argument[0] && copy_to_user(argument[0], used, sizeof used))
        return -EFAULT;
    return (int32_t)(clock_now() / NS_PER_CLOCK_TICK & INT32_MAX);
}

int read_deadline(vaddr_t address, bool wide, bool is_absolute, uint64_t *end)
{
    int32_t words[4] = {0};

    *end = NEVER;
    if (!address || copy_from_user(words, address, wide ? sizeof words : sizeof words / 2))
        return address ? -EFAULT : 0;

    int64_t seconds = wide ? (int64_t)((uint64_t)words[1] << 32 | (uint32_t)words[0]) : words[0];
    uint32_t nanoseconds = words[wide ? 2 : 1];
    if (seconds < 0 || nanoseconds >= NS_PER_SECOND)
        return -EINVAL;
    *end = (is_absolute ? 0 : clock_now()) + MIN(seconds, INT32_MAX) * NS_PER_SECOND + nanoseconds;
    return 0;
}

static int32_t sleep_for(const uint32_t *argument, bool wide)
{
    bool is_absolute = argument[1] & TIMER_ABSTIME;
    uint64_t end;
    int error = argument[2] ? read_deadline(argument[2], wide, is_absolute, &end) : -EFAULT;

    if (error || clock_sleep(end))
        return error;

    uint64_t left = end - MIN(end, clock_now());
    if (argument[3] && !is_absolute)
        error = wide ? put_time64(argument[3], left) : put_time32(argument[3], left, 1);
    return error ? error : -EINTR;
}

static int32_t sys_clock_nanosleep(const uint32_t *argument)
{
    return sleep_for(argument, false);
}

static int32_t sys_clock_nanosleep64(const uint32_t *argument)
{
    return sleep_for(argument, true);
}

static int32_t sys_nanosleep(const uint32_t *argument)
{
    return sleep_for((uint32_t[]){0, 0, argument[0], argument[1]}, false);
}

const struct call time_calls[] = {
    {SYS_CLOCK_GETTIME, sys_clock_gettime},
    {SYS_CLOCK_GETTIME64, sys_clock_gettime64},
    {SYS_GETTIMEOFDAY, sys_gettimeofday},
    {SYS_TIME, sys_time},
    {SYS_NANOSLEEP, sys_nanosleep},
    {SYS_CLOCK_NANOSLEEP, sys_clock_nanosleep},
    {SYS_CLOCK_NANOSLEEP64, sys_clock_nanosleep64},
    {SYS_CLOCK_GETRES, sys_clock_getres},
    {SYS_CLOCK_GETRES64, sys_clock_getres64},
    {SYS_TIMES, sys_times},
    {0},
};
