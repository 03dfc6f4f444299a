/* What is said about a run as a whole. Each function writes keys of the JSON. */
#pragma once

#include "tools/explain/run.h"

void print_notes(const struct run *run); /* it refuses a start that the policy cannot use */
void print_headings(const struct run *run);
void print_totals(const struct run *run);

void print_idle_flags(run_list runs); /* a note for each that none of the policies uses */
