/* Finds a system call's handler. */
#include "kernel/syscall.h"

#include "drivers/link.h"
#include "kernel/linux/standard_io.h"
#include "lib/format.h"
#include "lib/string.h"
#include "lib/trace_format.h"
#include "mm/observer.h"

#define NUMBERS            (SYS_COUNTERS + 16)
#define MOST_UNKNOWN_NAMED 64

static const struct call *calls[NUMBERS];

void syscalls_init(void)
{
    const struct call *tables[] = {own_calls,    file_calls,   poll_calls,    name_calls,
                                   status_calls, memory_calls, locking_calls, process_calls,
                                   signal_calls, futex_calls,  time_calls,    machine_calls};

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
        if (standard_io_is_console())
            notify("not supported: system call %u", (unsigned)number);
    }
}

int lack(int error, const char *pattern, ...)
{
    static char named[MOST_UNKNOWN_NAMED + 1][100];
    static unsigned count;
    char *text = named[count];

    FORMAT_ARGUMENTS(text, sizeof named[0], pattern);
    for (char *c = text; *c; c++)
        *c = (uint8_t)*c < ' ' ? '?' : *c; /* a program's text must not forge a line of results */
    for (unsigned i = 0; i < count; i++)
        if (!strcmp(named[i], text))
            return error;
    if (count < MOST_UNKNOWN_NAMED) {
        count++;
        result_print("lack\t%s\n", text);
        if (standard_io_is_console())
            notify("not supported: %s", text);
    }
    return error;
}

static bool is_among(uint32_t number, const uint32_t *numbers)
{
    while (*numbers && *numbers != number)
        numbers++;
    return *numbers;
}

/* The answers to these depend on how the program was paged, so what it does next may too. */
static const uint32_t observing_calls[] = {SYS_CLOCK_GETTIME,
                                           SYS_CLOCK_GETTIME64,
                                           SYS_GETTIMEOFDAY,
                                           SYS_TIME,
                                           SYS_TIMES,
                                           SYS_ALARM,
                                           SYS_SETITIMER,
                                           SYS_GETRUSAGE,
                                           SYS_SYSINFO,
                                           SYS_MINCORE,
                                           SYS_COUNTERS,
                                           SYS_INSPECT,
                                           0};

/* After a handler with SA_RESTART, these start again. Others fail with EINTR (see signal(7)). */
static const uint32_t restartable_calls[] = {
    SYS_READ, SYS_READV, SYS_WRITE, SYS_WRITEV, SYS_WAITPID, SYS_WAIT4, SYS_WAITID, SYS_FCNTL64, 0};

void syscall(struct trap_frame *frame)
{
    uint32_t argument[] = {frame->ebx, frame->ecx, frame->edx, frame->esi, frame->edi, frame->ebp};
    uint32_t number = frame->eax;
    const struct call *call = number < NUMBERS ? calls[number] : NULL;

    if (observing && is_among(number, observing_calls))
        OBSERVE(EVENT_CAVEAT, .number = CAVEAT_OBSERVER);
    if (!call)
        report_unknown(number);

    int32_t result = !call ? -ENOSYS : call->handler ? call->handler(argument) : call->result;
    if (result == -EINTR && is_among(number, restartable_calls))
        current->signals.restartable_call = number;
    frame->eax = result;
}
