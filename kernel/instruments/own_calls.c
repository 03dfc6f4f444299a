/* The system calls that are Faultline's own. lib/faultline.h describes them. */
#include "kernel/instruments/inspect.h"
#include "kernel/instruments/reference_string.h"
#include "kernel/syscall.h"
#include "kernel/user_memory.h"
#include "mm/support/counters.h"

static struct counters counters_of(const struct usage *usage)
{
    return (struct counters){.faults = usage->zero_fills + usage->major_faults,
                             .zero_fills = usage->zero_fills,
                             .page_ins = usage->page_ins,
                             .page_outs = usage->page_outs};
}

static int32_t sys_counters(const uint32_t *argument)
{
    struct space *space = current->space;
    unsigned whose = argument[2];

    if (whose > COUNTERS_CHILDREN || (whose == COUNTERS_STRING && !space->isolated))
        return -EINVAL;

    /* A snapshot, since copying them out may itself fault. */
    struct counters counters = whose == COUNTERS_SELF     ? space->counters
                               : whose == COUNTERS_SYSTEM ? totals
                               : whose == COUNTERS_STRING ? space->isolated->counters
                                                          : counters_of(&current->children);
    return copy_to_user(argument[0], &counters, MIN(argument[1], sizeof counters));
}

static int32_t sys_inspect(const uint32_t *argument)
{
    return inspect(argument[0], (int)argument[1], argument[2], argument[3]);
}

static int32_t sys_string_begin(const uint32_t *argument)
{
    return string_begin(current->space, argument[0], argument[1]);
}

static int32_t sys_string_step(const uint32_t *argument)
{
    return string_step(current->space, argument[0]);
}

static int32_t sys_string_end(const uint32_t *argument)
{
    return string_end(current->space);
}

const struct call own_calls[] = {
    {SYS_COUNTERS, sys_counters},         {SYS_INSPECT, sys_inspect},
    {SYS_STRING_BEGIN, sys_string_begin}, {SYS_STRING_STEP, sys_string_step},
    {SYS_STRING_END, sys_string_end},     {0},
};
