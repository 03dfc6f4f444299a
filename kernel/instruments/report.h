/* The results of a run, for the faultline command. Each line is a keyword and fields, with tabs:
 *
 *   process       PID STATUS TIME-NS NAME COUNTER...   as each exits; the name in hexadecimal
 *   total         NAME NUMBER                          at the end: the counters, and more
 *   exit          STATUS                               the first process's, as a shell gives it
 *   refused       REASON                               the first program cannot run
 *   unknown-call  NUMBER                               a system call that we lack
 *   lack          TEXT                                 a flag or a use of a call that we lack
 *   terminal                                           a program has seen that it has a terminal
 *
 * setup_lines.h and saved_files.h have more. */
#pragma once

#include "kernel/process.h"

/* For going through all the counters. */
#define COUNTERS                   (sizeof(struct counters) / sizeof(uint64_t))
#define counter_value(counters, i) (((const uint64_t *)(counters))[i])
extern const char *const counter_names[COUNTERS];

void report_process(const struct process *process, int status);
_Noreturn void report_run_and_stop(int status);

/* On a stream of its own: the faults, the soft faults and the nanoseconds so far. */
void report_progress(void);
