/* A string's pages on their way out, where ranges and repetitions are expanded. Those wait until
 * the text around them has been read, so that one which is too long is refused before any work. */
#pragma once

#include "tools/reader/token.h"

#define MOST_DEPTH 32 /* of brackets */
#define MOST_REPEATED                                                                              \
    10000 /* pages, ticks, ranges and repetitions written inside one repetition                    \
           */

/* Pages whose numbers have equal steps: 1 3 5, or p1 p2 p3, or a b c. */
struct range {
    struct term first; /* a name here is just the part before the number */
    uint64_t step;     /* it wraps round, to go down */
    uint64_t length;
    enum {
        AS_WRITTEN, /* numbers; or one name, whole */
        NUMBERED,
        LETTERS,
    } naming;
    int digits; /* at least so many, as in p01 */
};

/* The pages after `last`, up to `end`. The step is 1, unless `before` is given: the page before
 * `last`. `dots` is for refusals. */
struct range range_between(const struct term *before, const struct term *last,
                           const struct term *end, struct excerpt dots);
void range_emit(const struct range *range);

void sequence_open(void);
void sequence_add_page(const struct term *term);
void sequence_add_range(const struct range *range, struct excerpt dots);
void sequence_add_tick(void);
void sequence_open_group(const char *at);
void sequence_close_group(uint64_t times, const char *at);
unsigned sequence_depth(void);
void sequence_finish(void);
