/* All that is known of each step, for the pages, the quizzes and the grader. The types are in
 * tools/web/report/run.js. */
#pragma once

#include "tools/explain/run.h"

void print_states(const struct run *run); /* in the key `states` */
