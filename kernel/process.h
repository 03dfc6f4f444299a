/* Processes, and the scheduler that runs them. Each has one thread. */
#pragma once

#include "kernel/interval_tree.h"
#include "kernel/linux/elf.h"
#include "kernel/linux/signals.h"
#include "kernel/segments.h"
#include "kernel/stacks.h"
#include "kernel/trap.h"
#include "lib/linux.h"
#include "mm/space.h"

#define MOST_PROCESSES   512
#define MOST_DESCRIPTORS 256

enum process_state {
    PROCESS_READY, /* or running */
    PROCESS_ASLEEP,
    PROCESS_ZOMBIE,
};

struct usage {
    uint64_t time_ns;
    uint32_t minor_faults, major_faults, zero_fills, page_ins, page_outs, most_resident;
};

struct process {
    /* The CPU's state while another process runs. */
    _Alignas(16) uint8_t fpu[512];
    void *stack_pointer;
    uint16_t fs, gs;
    vaddr_t tls[TLS_COUNT];

    char *stack;              /* the kernel's, for this process */
    struct trap_frame *frame; /* at the top of that: the program's registers */

    /* The scheduler's. */
    enum process_state state;
    const void *channel;
    struct process *previous_in_queue, *next_in_queue;
    struct interval waking; /* the time that it has given clock_wake_at; its end is 0 if none */

    int pid;
    char name[16];
    struct process *parent, *next;
    uint64_t started_ns;
    int signal;            /* that has killed it: it exits before it next runs in user mode */
    int status;            /* a zombie's, as wait4 reports it */
    struct usage usage;    /* a zombie's own */
    struct usage children; /* of those that it has waited for */

    /* The program's. */
    struct space *space;
    struct object *program;
    struct elf_layout layout;
    int window_error; /* why the latest copy through the window of object_io.h failed */

    /* A child of vfork runs in its parent's space, and the parent waits, until it execs or exits.
     */
    struct space *own_space;  /* of such a child; empty until then */
    struct process *borrower; /* of such a parent */

    /* The rest is for kernel/linux/. */
    struct descriptor {
        struct open_file *file;
        bool close_on_exec;
    } descriptors[MOST_DESCRIPTORS];
    vaddr_t pid_address; /* where a child of clone stores its pid as it starts */
    struct signals signals;
    const struct file_lock *awaited_lock;
    const struct futex *awaited_futex;
    unsigned file_locks;        /* that it holds */
    bool locks_new_pages;       /* mlockall has had MCL_FUTURE */
    uint32_t most_bytes_mapped; /* RLIMIT_AS, or 0 for no limit */
};

extern struct process *current, *processes;
extern unsigned kills_for_memory;

#define for_each_process(each) for (struct process *each = processes; (each); (each) = (each)->next)

static inline bool signal_is_ready(const struct process *process)
{
    return process->signals.pending & ~process->signals.blocked;
}

/* False if signal_deliver would do nothing, as after most traps. */
static inline bool signal_may_be_due(const struct process *process)
{
    return signal_is_ready(process) || has_own_timer(&process->signals);
}

/* ---- process.c ---- */

/* Makes the first process, which begins in `start`, and never comes back. */
_Noreturn void process_start_first(void (*start)(void));

/* Returns the child's pid, or an error. If `stack` is not 0, the child starts with that. With
 * `lend_space`, this is vfork. */
int process_fork(vaddr_t stack, vaddr_t pid_address, bool lend_space);
void process_return_space(void); /* if the current process has borrowed it, and takes its own */
_Noreturn void process_exit(int status);

/* Returns the pid of a child that has ended; 0 if none has and `hang` is off; or an error. */
int process_wait(int pid, bool hang);
struct usage process_reap(struct process *child); /* which has ended; its and its children's */
struct signal_info process_ending(const struct process *child); /* as SIGCHLD tells of it */
int process_parent_pid(const struct process *process);

struct process *process_find(int pid);
void process_kill(struct process *process, int signal);
struct usage process_usage(const struct space *space);

/* ---- scheduler.c, which also has the sleep_on and wake_all of lib/upcalls.h ---- */

/* Makes a new process ready to begin in `start`. */
void scheduler_prepare(struct process *process, void (*start)(void));
void yield(void);
void schedule(void); /* runs another process; comes back when this one is next chosen */

/* sleep_on, for waits that may be long and are not for paging. It returns false, and does not
 * sleep, if the process is killed or has a signal to handle. */
bool block_on(const void *channel);
bool block_until(const void *channel, uint64_t end); /* but no longer than to this time, or NEVER */

/* Those asleep on a channel, in the order in which they fell asleep. NULL after the last. */
struct process *first_sleeper(const void *channel);
struct process *next_sleeper(const struct process *process);

void wake(struct process *process);    /* if it is asleep; NULL is allowed */
void unblock(struct process *process); /* the same, unless it is waiting for the pager */

/* ---- cpu_state.c ---- */

void cpu_state_save(struct process *process);
void cpu_state_load(const struct process *process);
void cpu_state_reset(struct process *process);
void fpu_reset(struct process *process);
void fpu_replace(struct process *process, const uint8_t *bytes); /* which a program has given */
