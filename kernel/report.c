/* Writes the lines that report.h describes, and ends the run. */
#include "kernel/report.h"

#include "drivers/console.h"
#include "drivers/link.h"
#include "kernel/clock.h"
#include "mm/check.h"
#include "mm/counters.h"
#include "mm/future.h"
#include "mm/kmem.h"
#include "mm/steps.h"
#include "mm/swap.h"
#include "mm/trace.h"
#include "mm/transfer.h"

static size_t memory_at_start;

void report_begin(void)
{
    memory_at_start = kmem_in_use();
    trace_begin();
}

void report_process(const struct process *process, int status)
{
    result_print("process\t%d\t%d\t%llu\t", process->pid, status_code(status),
                 process->space->time_ns);
    for (const char *c = process->name; *c; c++)
        result_print("%02x", (uint8_t)*c);
    for (unsigned i = 0; i < COUNTERS; i++)
        result_print("\t%llu", counter_value(&process->space->counters, i));
    result_print("\n");
}

static void report_total(const char *name, uint64_t number)
{
    result_print("total\t%s\t%llu\n", name, number);
}

/* Every process is gone, so everything that they had must be free again. */
static void check_for_leaks(unsigned frames, unsigned slots)
{
    size_t bytes = kmem_in_use() - memory_at_start - sizeof *current - KERNEL_STACK;

    check_everything();
    if (frames || slots || bytes)
        panic("check failed: every process has exited, but %u frames, %u slots and %zu bytes of "
              "kernel memory are still in use",
              frames, slots, bytes);
}

void report_run_and_stop(int status)
{
    uint64_t elapsed = clock_now();

    transfers_await();
    trace_end();
    if (settings.check)
        check_for_leaks(settings.frames - frames_free(), swap_used_slots());

    for (unsigned i = 0; i < COUNTERS; i++)
        report_total(counter_names[i], counter_value(&totals, i));
    report_total("elapsed_ns", elapsed);
    report_total("cpu_ns", clock_busy_time());
    report_total("frames_in_use", settings.frames - frames_free());
    report_total("slots_in_use", swap_used_slots());
    report_total("slots_retired", swap_retired_slots());
    report_total("departed", future_report_departure());
    result_print("exit\t%d\n", status_code(status));

    if (!link_present())
        console_print("%s ended with status %d after %llu faults; powering off\n", current->name,
                      status_code(status), totals.faults);
    link_flush();
    power_off();
}
