/* A search tree of ranges that do not overlap. Ten times as many ranges cost little more. */
#pragma once

#include "lib/base.h"

struct range {
    uint32_t start, end; /* these must not change while it is in a tree */

    struct range *lower, *higher;
    uint32_t priority;

    /* Of this range and all those under it in the tree. */
    uint32_t lowest, highest, widest_gap, total_size;
};

/* An empty tree is NULL. These two return the new root. */
struct range *range_insert(struct range *tree, struct range *range);
struct range *range_remove(struct range *tree, const struct range *range);

/* The first range that ends above `place`, or NULL. */
struct range *range_from(struct range *tree, uint32_t place);

/* The highest place between `floor` and `ceiling` that starts a gap of `size`; or 0. */
uint32_t range_find_gap(const struct range *tree, uint32_t floor, uint32_t ceiling, uint32_t size);
