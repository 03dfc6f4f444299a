/* The search tree that holds a space's regions, so that ten times as many cost little more.
 * Only region.c uses it, and the pager can be understood without it. */
#pragma once

#include "lib/address.h"

struct region;

struct region_node {
    struct region *lower, *higher;
    uint32_t priority;

    /* Of this region and all those under it in the tree. */
    vaddr_t start, end;
    size_t widest_gap;
    unsigned pages;
};

/* An empty tree is NULL. These two return the new root. A region's ends must not change while it
 * is in the tree. */
struct region *region_tree_insert(struct region *tree, struct region *region);
struct region *region_tree_remove(struct region *tree, const struct region *region);

/* The highest place between `floor` and `ceiling` with `size` bytes in no region; or 0. */
vaddr_t region_tree_find_gap(const struct region *tree, vaddr_t floor, vaddr_t ceiling,
                             size_t size);
