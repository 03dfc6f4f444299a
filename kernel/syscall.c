/* Finds a system call's handler. */
#include "kernel/syscall.h"

#include "drivers/link.h"
#include "lib/trace_format.h"
#include "mm/observer.h"

#define NUMBERS            (SYS_COUNTERS + 16)
#define MOST_UNKNOWN_NAMED 64

static const struct call *calls[NUMBERS];

void syscalls_init(void)
{
    const struct call *tables[] = {own_calls,     file_calls,   path_calls,   memory_calls,
                                   process_calls, signal_calls, machine_calls};

    for (size_t i = 0; i < LENGTH(tables); i++)
        for (const struct call *call = tables[i]; call->number; call++)
            calls[call->number] = call;
}

static void report_unknown(uint32_t number)
{
    static uint32_t named[MOST_UNKNOWN_NAMED];
    static unsigned count;

    for (unsigned i = 0; i < count; i++)
        if (named[i] == number)
            return;
    if (count < LENGTH(named)) {
        named[count++] = number;
        result_print("unknown-call\t%u\n", (unsigned)number);
    }
}

/* The answers to these depend on how the program was paged, so what it does next may too. */
static bool observes_paging(uint32_t number)
{
    static const uint32_t numbers[] = {SYS_CLOCK_GETTIME, SYS_CLOCK_GETTIME64, SYS_GETTIMEOFDAY,
                                       SYS_TIME,          SYS_GETRUSAGE,       SYS_SYSINFO,
                                       SYS_MINCORE,       SYS_COUNTERS,        SYS_INSPECT};

    for (size_t i = 0; i < LENGTH(numbers); i++)
        if (numbers[i] == number)
            return true;
    return false;
}

void syscall(struct trap_frame *frame)
{
    uint32_t argument[] = {frame->ebx, frame->ecx, frame->edx, frame->esi, frame->edi, frame->ebp};
    const struct call *call = frame->eax < NUMBERS ? calls[frame->eax] : NULL;

    if (observing && observes_paging(frame->eax))
        OBSERVE(EVENT_CAVEAT, .number = CAVEAT_OBSERVER);
    if (!call) {
        report_unknown(frame->eax);
        frame->eax = -ENOSYS;
    } else {
        frame->eax = call->handler ? call->handler(argument) : call->result;
    }
}
