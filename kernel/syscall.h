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
extern const struct call own_calls[], file_calls[], poll_calls[], name_calls[], status_calls[],
    memory_calls[], locking_calls[], process_calls[], signal_calls[], futex_calls[], time_calls[],
    machine_calls[];

void syscalls_init(void);
void syscall(struct trap_frame *frame);

/* For a flag or a use of a call that we lack: tells the user of it once, and returns `error`. */
int lack(int error, const char *pattern, ...) PRINTF_LIKE(2);

/* Reads a timespec, with 64-bit seconds if `wide`, and makes it a time on the clock. A null pointer
 * gives NEVER. Returns 0 or an error. */
int read_deadline(vaddr_t address, bool wide, bool is_absolute, uint64_t *end);
