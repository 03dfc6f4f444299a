/* A search tree of intervals that may overlap. They are in the order of their starts, and then of
 * adding. Ten times as many cost little more. A single number n is the interval from n to n + 1. */
#pragma once

#include "lib/base.h"

struct interval {
    uint64_t start, end; /* these must not change while it is in a tree */

    struct interval *lower, *higher;
    uint64_t serial;   /* counts up as intervals are added */
    uint64_t last_end; /* of this interval and all those under it in the tree */
};

/* An empty tree is NULL. */
void interval_add(struct interval **tree, struct interval *interval, uint64_t start, uint64_t end);
void interval_remove(struct interval **tree, const struct interval *interval);

/* The first interval that overlaps the one from `start` to `end`, or NULL. If `after` is not NULL,
 * only those that come after it count. */
struct interval *interval_find(struct interval *tree, uint64_t start, uint64_t end,
                               const struct interval *after);

/* The struct that has this interval as its `field`. NULL gives NULL. */
#define INTERVAL_OWNER(interval, type, field)                                                      \
    ({                                                                                             \
        char *place_ = (char *)(interval);                                                         \
        place_ ? (type *)(place_ - offsetof(type, field)) : NULL;                                  \
    })
