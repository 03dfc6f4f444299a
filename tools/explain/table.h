/* The textbook's table: a column for each step, and a row for each frame. */
#pragma once

#include "tools/explain/run.h"

/* The key `table`, which has `sections`, `legend` and `reasons`. A section is a list of rows, a row
 * is a label and then cells, and each of those is [TEXT, STYLE, MARK]. A mark hangs to the right of
 * its text, so that the digits stay in line. */
void print_table(const struct run *run, bool explain);
