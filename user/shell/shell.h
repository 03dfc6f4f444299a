/* The parts of the shell, whose main loop is in user/sh.c. */
#pragma once

#include "user/runtime/runtime.h"
#include "user/shell/pipeline.h"

extern int last_status; /* of the latest line that had a command */

extern bool is_interactive; /* it reads its lines, and does not just run that of -c */

/* history.c */

void history_add(const char *line);
void history_show(void);

/* help.c */

void help_list_programs(void);
bool help_on_program(const char *name); /* false if it is not a bundled one */

/* vmstat.c */

void vmstat_repeat(int seconds, int count); /* Ctrl-C ends it sooner */

/* builtins.c */

/* Returns the command's exit status, or -1 if it is not built in. */
int run_builtin(char **argv);

/* jobs.c */

/* Returns the exit status of the last command. */
int run_pipeline(const struct pipeline *line);

/* Reaps a child as waitpid would, and reports it unless it ended quietly in the foreground.
 * Returns its exit status, or -1 if there was none to reap. */
int reap(int which, int options);
