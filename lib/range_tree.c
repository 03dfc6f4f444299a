/* A treap (Aragon and Seidel, 1989): a search tree by place, and a heap by random priority.
 * In whatever order ranges are added, its depth is about 2 ln n. */
#include "lib/range_tree.h"

#include "lib/random.h"

/* Works out a node's totals from its children's. */
static struct range *summed(struct range *range)
{
    const struct range *lower = range->lower, *higher = range->higher;

    range->lowest = lower ? lower->lowest : range->start;
    range->highest = higher ? higher->highest : range->end;
    range->widest_gap = 0;
    range->total_size = range->end - range->start;
    if (lower) {
        range->widest_gap = MAX(lower->widest_gap, range->start - lower->highest);
        range->total_size += lower->total_size;
    }
    if (higher) {
        uint32_t widest_above = MAX(higher->widest_gap, higher->lowest - range->end);

        range->widest_gap = MAX(range->widest_gap, widest_above);
        range->total_size += higher->total_size;
    }
    return range;
}

/* Makes two trees of one: the ranges that start below `place`, and the rest. */
static void split(struct range *tree, uint32_t place, struct range **low, struct range **high)
{
    if (!tree) {
        *low = *high = NULL;
    } else if (tree->start < place) {
        split(tree->higher, place, &tree->higher, high);
        *low = summed(tree);
    } else {
        split(tree->lower, place, low, &tree->lower);
        *high = summed(tree);
    }
}

/* Makes one tree of two, of which the first lies wholly below the second. */
static struct range *join(struct range *low, struct range *high)
{
    if (!low || !high)
        return low ? low : high;
    if (low->priority > high->priority) {
        low->higher = join(low->higher, high);
        return summed(low);
    }
    high->lower = join(low, high->lower);
    return summed(high);
}

static struct range **side_for(struct range *tree, const struct range *range)
{
    return range->start < tree->start ? &tree->lower : &tree->higher;
}

static struct range *insert(struct range *tree, struct range *range)
{
    if (!tree || range->priority > tree->priority) {
        split(tree, range->start, &range->lower, &range->higher);
        return summed(range);
    }

    struct range **side = side_for(tree, range);
    *side = insert(*side, range);
    return summed(tree);
}

struct range *range_insert(struct range *tree, struct range *range)
{
    static uint64_t seed;

    range->priority = random_next(&seed);
    return insert(tree, range);
}

struct range *range_remove(struct range *tree, const struct range *range)
{
    if (tree == range)
        return join(tree->lower, tree->higher);

    struct range **side = side_for(tree, range);
    *side = range_remove(*side, range);
    return summed(tree);
}

struct range *range_from(struct range *tree, uint32_t place)
{
    struct range *found = NULL;

    for (; tree; tree = tree->end > place ? tree->lower : tree->higher)
        if (tree->end > place)
            found = tree;
    return found;
}

uint32_t range_find_gap(const struct range *tree, uint32_t floor, uint32_t ceiling, uint32_t size)
{
    if (ceiling <= floor || ceiling - floor < size)
        return 0;
    if (!tree)
        return ceiling - size;
    if (tree->widest_gap < size && tree->lowest < floor + size && tree->highest > ceiling - size)
        return 0;

    uint32_t found = range_find_gap(tree->higher, MAX(floor, tree->end), ceiling, size);
    return found ? found : range_find_gap(tree->lower, floor, MIN(ceiling, tree->start), size);
}
