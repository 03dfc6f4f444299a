/* What the text files of /proc say. Each function writes one whole file. None sleeps. */
#pragma once

#include "kernel/process.h"
#include "lib/format.h"

/* About a process. Only for `stat` may it have ended. */
void proc_write_maps(struct text *text, const struct process *process);
void proc_write_stat(struct text *text, const struct process *process);
void proc_write_statm(struct text *text, const struct process *process);
void proc_write_status(struct text *text, const struct process *process);

/* About the machine. */
void proc_write_meminfo(struct text *text, const struct process *reader);
void proc_write_vmstat(struct text *text, const struct process *reader);
