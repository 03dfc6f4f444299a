/* System calls. A few are Faultline's own. The rest, in kernel/linux/, imitate Linux's just enough
 * for static programs that compute and do I/O; docs/system-calls.md lists them. */
#pragma once

#include "kernel/process.h"

/* A handler gets the six argument registers, and returns a result or a negative error. */
struct call {
    unsigned number;
    int32_t (*handler)(const uint32_t *argument);
    int32_t result; /* if there is no handler */
};

/* Each table ends with number 0. */
extern const struct call own_calls[], file_calls[], path_calls[], memory_calls[], process_calls[],
    signal_calls[], machine_calls[];

void syscalls_init(void);
void syscall(struct trap_frame *frame);

/* Kills the process, unless it ignores the signal. */
void signal_send(struct process *process, int signal);
