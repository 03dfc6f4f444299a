/* A whole input kept in memory, for those who must know its future. It costs 4 bytes a step and
 * 4 more a reference. */
#pragma once

#include "tools/reader/reader.h"

#define MOST_EXPANDED_KEPT 100000000 /* in place of MOST_EXPANDED */

struct recording {
    step_t *steps;
    size_t step_count;
    uint32_t *next_use;  /* by reference: the next one to the same page, or FUTURE_NEVER */
    uint32_t *first_use; /* by page */
    uint32_t references;
};

/* `also` may be NULL. Otherwise it too is given each batch of steps as it is read. */
struct recording record_input(const struct input *input, step_taker *also);
