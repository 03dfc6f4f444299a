/* A treap (Aragon and Seidel, 1989): a search tree by address, and a heap by random priority.
 * In whatever order regions are added, its depth is about 2 ln n. */
#include "mm/region_tree.h"

#include "lib/random.h"
#include "mm/region.h"

/* Works out a node's totals from its children's. */
static struct region *summed(struct region *region)
{
    struct region_node *node = &region->node;

    node->start = region->start;
    node->end = region->end;
    node->widest_gap = 0;
    node->pages = (region->end - region->start) / PAGE_SIZE;
    if (node->lower) {
        const struct region_node *lower = &node->lower->node;

        node->start = lower->start;
        node->widest_gap = MAX(lower->widest_gap, region->start - lower->end);
        node->pages += lower->pages;
    }
    if (node->higher) {
        const struct region_node *higher = &node->higher->node;
        size_t widest_above = MAX(higher->widest_gap, higher->start - region->end);

        node->end = higher->end;
        node->widest_gap = MAX(node->widest_gap, widest_above);
        node->pages += higher->pages;
    }
    return region;
}

/* Makes two trees of one: the regions that start below `address`, and the rest. */
static void split(struct region *tree, vaddr_t address, struct region **low, struct region **high)
{
    if (!tree) {
        *low = *high = NULL;
    } else if (tree->start < address) {
        split(tree->node.higher, address, &tree->node.higher, high);
        *low = summed(tree);
    } else {
        split(tree->node.lower, address, low, &tree->node.lower);
        *high = summed(tree);
    }
}

/* Makes one tree of two, of which the first lies wholly below the second. */
static struct region *join(struct region *low, struct region *high)
{
    if (!low || !high)
        return low ? low : high;
    if (low->node.priority > high->node.priority) {
        low->node.higher = join(low->node.higher, high);
        return summed(low);
    }
    high->node.lower = join(low, high->node.lower);
    return summed(high);
}

static struct region **side_for(struct region *tree, const struct region *region)
{
    return region->start < tree->start ? &tree->node.lower : &tree->node.higher;
}

static struct region *insert(struct region *tree, struct region *region)
{
    if (!tree || region->node.priority > tree->node.priority) {
        split(tree, region->start, &region->node.lower, &region->node.higher);
        return summed(region);
    }

    struct region **side = side_for(tree, region);
    *side = insert(*side, region);
    return summed(tree);
}

struct region *region_tree_insert(struct region *tree, struct region *region)
{
    static uint64_t seed;

    region->node.priority = random_next(&seed);
    return insert(tree, region);
}

struct region *region_tree_remove(struct region *tree, const struct region *region)
{
    if (tree == region)
        return join(tree->node.lower, tree->node.higher);

    struct region **side = side_for(tree, region);
    *side = region_tree_remove(*side, region);
    return summed(tree);
}

vaddr_t region_tree_find_gap(const struct region *tree, vaddr_t floor, vaddr_t ceiling, size_t size)
{
    if (ceiling <= floor || ceiling - floor < size)
        return 0;
    if (!tree)
        return ceiling - size;

    const struct region_node *node = &tree->node;
    if (node->widest_gap < size && node->start < floor + size && node->end > ceiling - size)
        return 0;

    vaddr_t found = region_tree_find_gap(node->higher, MAX(floor, tree->end), ceiling, size);
    return found ? found
                 : region_tree_find_gap(node->lower, floor, MIN(ceiling, tree->start), size);
}
