/* Writes the lines that report.h describes, and ends the run. */
#include "kernel/instruments/report.h"

#include "drivers/console.h"
#include "drivers/link.h"
#include "kernel/clock.h"
#include "kernel/instruments/saved_files.h"
#include "kernel/instruments/setup_lines.h"
#include "kernel/instruments/tlb.h"
#include "lib/format.h"
#include "mm/disk_transfer.h"
#include "mm/observer.h"
#include "mm/support/counters.h"
#include "mm/swap.h"
#include "mm/watch/future.h"

#define NAME(name) #name,
const char *const counter_names[COUNTERS] = {EACH_COUNTER(NAME)};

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

void report_progress(void)
{
    const struct isolated_range *string = spaces ? spaces->isolated : NULL;
    const struct counters *counters = string ? &string->counters : &totals;
    char text[80];

    link_write(STREAM_PROGRESS, text,
               format(text, sizeof text, "%llu\t%llu\t%llu\n", counters->faults,
                      counters->soft_faults, clock_now()));
}

static void report_total(const char *name, uint64_t number)
{
    result_print("total\t%s\t%llu\n", name, number);
}

void report_run_and_stop(int status)
{
    uint64_t elapsed = clock_now();

    transfers_await();
    if (file_find("sys/save"))
        files_save(file_find("sys/save"));
    while (file_next(NULL))
        file_remove(file_next(NULL));
    OBSERVE(EVENT_STOP, .number = sizeof *current + KERNEL_STACK);

    setup_report();
    for (unsigned i = 0; i < COUNTERS; i++)
        report_total(counter_names[i], counter_value(&totals, i));
    for_each_own_counter (counter)
        report_total(counter->name, *counter->value);
    if (tlb.size)
        report_total("tlb_misses", tlb.misses);
    report_total("elapsed_ns", elapsed);
    report_total("cpu_ns", clock_busy_time());
    report_total("frames_in_use", frames_in_use());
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
