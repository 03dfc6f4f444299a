/* The keys of the command's JSON that are not counts. docs/command.md describes them, and scripts
 * rely on them: add keys, and change none. */
#pragma once

#include "tools/explain/run.h"

void print_results(const struct run *run, bool with_steps); /* in the key `results` */
void print_pages(const struct run *run); /* in the key `pages`: their names, in order */
