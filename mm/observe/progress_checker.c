/* check=1: neither faults nor signals may keep a program from finishing its next instruction. */
#include "mm/observe/checker.h"
#include "mm/observer.h"

#define MOST_FAULTS_IN_VAIN  10000 /* every process may fault on six pages, three times */
#define MOST_SIGNALS_IN_VAIN 100

static unsigned faults_in_vain; /* in all processes, since any was seen to make progress */

static struct {
    uint64_t resumed_at; /* the instructions that it had run when its latest handler ended */
    unsigned signals_in_vain;
} by_pid[1024];

static void count_fault(const struct fault *fault)
{
    static uint64_t references;
    bool same = registers_equal(&fault->space->instruction.registers, &fault->registers);

    faults_in_vain = same && references == totals.references ? faults_in_vain + 1 : 0;
    references = totals.references;
}

static void check_progress(struct fault *fault)
{
    /* A loop can fault again and again with the same registers. Only a step tells the two apart. */
    if (faults_in_vain >= MOST_FAULTS_IN_VAIN / 2)
        fault->needs_step = true;
    if (faults_in_vain >= MOST_FAULTS_IN_VAIN)
        panic("check failed: no instruction has ended in %u faults. The one at 0x%08x of process "
              "%d still faults on page 0x%08x (entry 0x%08x): a page that it needs is hidden or "
              "evicted before it can restart, or is never mapped or made writable",
              MOST_FAULTS_IN_VAIN, (unsigned)fault->registers.eip, fault->space->pid,
              (unsigned)fault->page, (unsigned)pte_get(fault->space, fault->page));
}

/* Only the virtual clock counts instructions. */
static void check_signal(const struct space *space, unsigned signal)
{
    unsigned i = space->pid % LENGTH(by_pid);

    if (!settings.virtual_clock || by_pid[i].resumed_at != space->counters.references)
        by_pid[i].signals_in_vain = 0;
    else if (++by_pid[i].signals_in_vain == MOST_SIGNALS_IN_VAIN)
        panic("check failed: process %d has had %u signals, the last number %u, and has run no "
              "instruction between their handlers",
              space->pid, MOST_SIGNALS_IN_VAIN, signal);
}

static void observe(const struct event *event)
{
    if (event->kind == EVENT_FAULT_BEGINS)
        count_fault(event->fault);
    else if (event->kind == EVENT_STEPPED)
        faults_in_vain = 0;
    else if (event->kind == EVENT_FAULT_ENDS)
        check_progress(event->fault);
    else if (event->kind == EVENT_SIGNAL_COMES)
        check_signal(event->space, event->number);
    else if (event->kind == EVENT_HANDLER_ENDS)
        by_pid[event->space->pid % LENGTH(by_pid)].resumed_at = event->space->counters.references;
}

OBSERVER(progress_checker) = {
    .settings = {{.value = &checks_wanted}},
    .group = "common",
    .observe = HOOK(observe),
};
