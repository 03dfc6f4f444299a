/* The life of a process: fork, kill, exit, wait. */
#include "kernel/process.h"

#include "drivers/link.h"
#include "kernel/clock.h"
#include "kernel/instruments/reference_string.h"
#include "kernel/instruments/report.h"
#include "kernel/linux/open_file.h"
#include "kernel/user_memory.h"
#include "lib/random.h"
#include "lib/string.h"
#include "lib/trace_format.h"
#include "mm/observer.h"
#include "mm/sharing/space_life.h"
#include "mm/support/kmem.h"
#include "mm/swap.h"

struct process *processes; /* oldest first */
unsigned kills_for_memory;

static unsigned process_count;

static void process_free(struct process *process)
{
    stack_free(process->stack);
    kmem_free(process, sizeof *process);
}

/* The link in `processes` that points at `process`; for NULL, the last. */
static struct process **link_to(const struct process *process)
{
    struct process **link = &processes;

    while (*link != process)
        link = &(*link)->next;
    return link;
}

/* Its space is a copy of `model`, or empty for NULL. */
static struct process *process_create(struct space *model, void (*start)(void))
{
    static int last_pid;
    struct process *process = kmem_allocate(sizeof *process);

    if (!process)
        return NULL;
    process->pid = last_pid + 1;
    process->stack = stack_create();
    if (process->stack)
        process->space = model ? space_copy(model, process->pid) : space_create(process->pid);
    if (!process->space) {
        process_free(process);
        return NULL;
    }
    last_pid++;
    process->parent = current;
    process->started_ns = clock_now();
    *link_to(NULL) = process;
    process_count++;
    scheduler_prepare(process, start);
    return process;
}

void process_start_first(void (*start)(void))
{
    struct process *first = process_create(NULL, start);

    if (!first)
        panic("the first process needs more memory than this machine has");
    cpu_state_reset(first);
    schedule();
    __builtin_unreachable();
}

static void start_child(void)
{
    if (current->pid_address)
        copy_to_user(current->pid_address, &current->pid, sizeof current->pid);
    trap_return(current->frame, trap_prepare_return());
}

/* Whichever allocation has failed, it is local pools that take the most. */
static int refuse_fork(void)
{
    static bool told;

    if (settings.scope == SCOPE_LOCAL && !told) {
        told = true;
        notify("a fork is refused: under scope=local, each process needs %zu KiB for the tables of "
               "%s, and the kernel has no room for more. Fewer frames make the tables smaller",
               pool_bytes(settings.frames) / 1024 + 1, policy_name);
    }
    return -ENOMEM;
}

static void lend_space_to(struct process *child)
{
    child->own_space = child->space;
    child->own_space->load_control.blocked = true; /* so that it takes no turn from the others */
    child->space = current->space;
    for (current->borrower = child; current->borrower;)
        sleep_on(&current->borrower);
}

void process_return_space(void)
{
    struct process *lender = current->parent;

    if (!current->own_space)
        return;
    instruction_done(lender->space);
    lender->space->doomed = lender->signal;
    lender->borrower = NULL;
    wake(lender);

    current->space = current->own_space;
    current->own_space = NULL;
    current->space->doomed = current->signal;
    current->space->load_control.blocked = false;
    space_activate(current->space);
}

int process_fork(vaddr_t stack, vaddr_t pid_address, bool lend_space)
{
    static uint64_t draws;

    if (process_count == MOST_PROCESSES)
        return -EAGAIN;
    /* Better to refuse a process than to kill one when it needs its first few pages. */
    if ((process_count + 1) * INSTRUCTION_PAGES > settings.frames + swap_slots())
        return -ENOMEM;

    struct process *child = process_create(lend_space ? NULL : current->space, start_child);
    if (!child)
        return refuse_fork();

    OBSERVE(EVENT_CAVEAT, .number = CAVEAT_PROCESSES);
    *child->frame = *current->frame;
    child->frame->eax = 0;
    child->frame->esp = stack ? stack : current->frame->esp;
    child->pid_address = pid_address;
    cpu_state_save(child);
    memcpy(child->tls, current->tls, sizeof child->tls);
    memcpy(child->name, current->name, sizeof child->name);
    child->program = object_hold(current->program);
    child->layout = current->layout;
    child->most_bytes_mapped = current->most_bytes_mapped;
    signals_inherit(&child->signals);
    descriptors_inherit(child);
    OBSERVE(EVENT_FORKED, .number = child->pid);

    /* The seed decides which of the two runs first. */
    int pid = child->pid;
    draws += settings.seed;
    if (lend_space)
        lend_space_to(child);
    else if (random_below(&draws, 2))
        yield();
    return pid;
}

struct process *process_find(int pid)
{
    for_each_process (process)
        if (process->pid == pid)
            return process;
    return NULL;
}

/* A process that is waiting for the disk goes back to sleep: it exits once that wait is over. */
void process_kill(struct process *process, int signal)
{
    if (process->state == PROCESS_ZOMBIE || process->signal)
        return;
    process->signal = signal;
    process->space->doomed = true;
    wake(process);
    if (process->borrower) /* it cannot go on in a doomed space */
        process_kill(process->borrower, SIGKILL);
}

void kill_for_memory(int pid)
{
    struct process *process = process_find(pid);

    kills_for_memory += !process->signal;
    if (!process->signal)
        notify("%s (process %d) ended: out of memory, with %u pages in frames and %u in swap",
               process->name, pid, process->space->resident, process->space->swapped);
    process_kill(process, SIGKILL);
}

struct usage process_usage(const struct space *space)
{
    const struct counters *counters = &space->counters;

    return (struct usage){space->time_ns,
                          counters->zero_fills + counters->soft_faults,
                          counters->faults - counters->zero_fills,
                          counters->zero_fills,
                          counters->page_ins,
                          counters->page_outs,
                          space->most_resident};
}

static void usage_add(struct usage *sum, const struct usage *more)
{
    sum->time_ns += more->time_ns;
    sum->minor_faults += more->minor_faults;
    sum->major_faults += more->major_faults;
    sum->zero_fills += more->zero_fills;
    sum->page_ins += more->page_ins;
    sum->page_outs += more->page_outs;
    sum->most_resident = MAX(sum->most_resident, more->most_resident);
}

static void reap(struct process *zombie)
{
    *link_to(zombie) = zombie->next;
    process_count--;
    process_free(zombie);
}

/* Nobody will wait for an orphan. It cannot free the stack it exits on, so the next exit does. */
static void reap_orphans(void)
{
    for (struct process *process = processes->next, *next; process; process = next) {
        next = process->next;
        if (process->state == PROCESS_ZOMBIE && !process->parent)
            reap(process);
    }
}

/* When the first process exits, the run is over. */
static void end_all_others(void)
{
    for_each_process (process)
        if (process != current)
            process_kill(process, SIGKILL);
    for (reap_orphans(); process_count > 1; reap_orphans())
        sleep_on(current);
}

void process_exit(int status)
{
    OBSERVE(EVENT_EXITS, current->space);
    descriptors_close_all();
    clock_cancel_waking(current);
    process_return_space();
    instruction_done(current->space);
    space_clear(current->space);
    string_destroy(current->space);
    object_release(current->program);
    current->program = NULL;
    report_process(current, status);
    current->usage = process_usage(current->space);
    space_destroy(current->space);
    current->space = NULL;

    for_each_process (process)
        if (process->parent == current)
            process->parent = NULL;
    if (current == processes) {
        end_all_others();
        report_run_and_stop(status);
    }
    reap_orphans();

    current->status = status;
    current->state = PROCESS_ZOMBIE;
    if (current->parent)
        signal_send(current->parent, process_ending(current));
    wake_all(current->parent ? current->parent : processes);
    schedule();
    __builtin_unreachable();
}

struct signal_info process_ending(const struct process *child)
{
    int signal = status_signal(child->status);

    return (struct signal_info){SIGCHLD, 0, signal ? CLD_KILLED : CLD_EXITED, .pid = child->pid,
                                .status = signal ? signal : status_code(child->status)};
}

int process_parent_pid(const struct process *process)
{
    return process->parent ? process->parent->pid : process->pid > 1;
}

struct usage process_reap(struct process *child)
{
    struct usage usage = child->usage;

    usage_add(&usage, &child->children);
    usage_add(&current->children, &usage);
    reap(child);
    return usage;
}

int process_wait(int pid, bool hang)
{
    for (;;) {
        bool any = false;

        for_each_process (child) {
            if (child->parent != current || (pid > 0 && child->pid != pid))
                continue;
            any = true;
            if (child->state == PROCESS_ZOMBIE)
                return child->pid;
        }
        if (!any || !hang)
            return any ? 0 : -ECHILD;
        if (!block_on(current))
            return -EINTR;
    }
}
