/* Round robin. A process keeps the CPU until it sleeps, or a tick finds it in user mode. */
#include "kernel/clock.h"
#include "kernel/panic.h"
#include "kernel/process.h"
#include "mm/sharing/space_life.h"
#include "mm/support/hooks.h"

struct process_queue {
    struct process *head, *tail;
};

/* What switch_stacks pops. */
struct switch_frame {
    uint32_t edi, esi, ebp, other_registers[5];
    void (*resume_at)(void);
    uint32_t no_caller;
};

void switch_stacks(void **save, void *resume); /* trap_entry.S */

struct process *current;

static struct process_queue ready;
static struct process_queue sleepers[127]; /* by a hash of their channel */

static void enqueue(struct process_queue *queue, struct process *process)
{
    process->previous_in_queue = queue->tail;
    process->next_in_queue = NULL;
    *(queue->tail ? &queue->tail->next_in_queue : &queue->head) = process;
    queue->tail = process;
}

static void dequeue(struct process_queue *queue, const struct process *process)
{
    struct process *previous = process->previous_in_queue, *next = process->next_in_queue;

    *(previous ? &previous->next_in_queue : &queue->head) = next;
    *(next ? &next->previous_in_queue : &queue->tail) = previous;
}

void scheduler_prepare(struct process *process, void (*start)(void))
{
    process->frame = (struct trap_frame *)(process->stack + KERNEL_STACK) - 1;

    struct switch_frame *first = (struct switch_frame *)process->frame - 1;
    first->resume_at = start;
    process->stack_pointer = first;
    process->state = PROCESS_READY;
    enqueue(&ready, process);
}

#define LOST_WAKE_UP                                                                               \
    "%s (process %d) is asleep in the pager, but the disk is idle and no process can run. "        \
    "Whoever finished what it waits for should have called wake_all"

/* A program may wait for ever if it likes, but the pager never does. The backtrace is the
 * sleeper's. */
static void check_for_lost_wake_up(void)
{
    for_each_process (process) {
        const struct switch_frame *saved = process->stack_pointer;

        if (!process->space || process->space->load_control.blocked)
            continue;
        if (process == current)
            panic(LOST_WAKE_UP, process->name, process->pid);
        panic_in_trap(&(struct trap_frame){.eip = (uintptr_t)saved->resume_at, .ebp = saved->ebp},
                      LOST_WAKE_UP, process->name, process->pid);
    }
}

void schedule(void)
{
    static void *boot_stack;
    struct process *previous = current;

    while (!ready.head) {
        if (!clock_may_wake_someone())
            check_for_lost_wake_up();
        clock_idle();
    }
    current = ready.head;
    dequeue(&ready, current);
    if (current == previous)
        return;

    if (previous)
        cpu_state_save(previous);
    cpu_state_load(current);
    segments_set_kernel_stack(current->stack + KERNEL_STACK);
    space_activate(current->space);
    switch_stacks(previous ? &previous->stack_pointer : &boot_stack, current->stack_pointer);
}

void yield(void)
{
    enqueue(&ready, current);
    schedule();
}

static struct process_queue *sleepers_on(const void *channel)
{
    return &sleepers[(uintptr_t)channel % LENGTH(sleepers)];
}

void sleep_on(const void *channel)
{
    if (hook_running)
        panic("the hook %s must not sleep, but it has called something that does", hook_running);
    current->state = PROCESS_ASLEEP;
    current->channel = channel;
    enqueue(sleepers_on(channel), current);
    schedule();
}

bool block_on(const void *channel)
{
    if (current->signal || signal_is_ready(current))
        return false;
    current->space->load_control.blocked = true;
    sleep_on(channel);
    current->space->load_control.blocked = false;
    return !current->signal;
}

bool block_until(const void *channel, uint64_t end)
{
    clock_wake_at(current, end);
    return block_on(channel);
}

static struct process *first_from(struct process *process, const void *channel)
{
    while (process && process->channel != channel)
        process = process->next_in_queue;
    return process;
}

struct process *first_sleeper(const void *channel)
{
    return first_from(sleepers_on(channel)->head, channel);
}

struct process *next_sleeper(const struct process *process)
{
    return first_from(process->next_in_queue, process->channel);
}

void wake(struct process *process)
{
    if (!process || process->state != PROCESS_ASLEEP)
        return;
    dequeue(sleepers_on(process->channel), process);
    process->state = PROCESS_READY;
    enqueue(&ready, process);
}

void unblock(struct process *process)
{
    if (process->space->load_control.blocked)
        wake(process);
}

/* Out of line, so that wake_all has little to do when nobody sleeps. */
static __attribute__((noinline)) void wake_from(struct process *process)
{
    for (struct process *next; process; process = next) {
        next = next_sleeper(process);
        wake(process);
    }
}

void wake_all(const void *channel)
{
    struct process *first = first_sleeper(channel);

    if (first)
        wake_from(first);
}
