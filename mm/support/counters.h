/* Counting what the pager does. lib/faultline.h lists the counters. */
#pragma once

#include "mm/space.h"

extern struct counters totals;

/* Counts an event in the totals, for a process, and for its isolated range if the page is in that.
 * `where` is a fault or a mapping: anything with a space and a page. */
#define COUNT(where, name)                                                                         \
    do {                                                                                           \
        totals.name++;                                                                             \
        (where)->space->counters.name++;                                                           \
        if (page_is_isolated((where)->space, (where)->page))                                       \
            (where)->space->isolated->counters.name++;                                             \
    } while (0)
