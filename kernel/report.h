/* The results of a run, for the faultline command. Each line is a keyword and fields, with tabs:
 *
 *   process       PID STATUS TIME-NS NAME COUNTER...   as each exits; the name in hexadecimal
 *   total         NAME NUMBER                          at the end: the counters, and more
 *   exit          STATUS                               the first process's, as a shell gives it
 *   refused       REASON                               the first program cannot run
 *   unknown-call  NUMBER */
#pragma once

#include "kernel/process.h"

void report_process(const struct process *process, int status);
_Noreturn void report_run_and_stop(int status);
