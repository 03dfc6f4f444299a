/* A treap, as lib/range_tree.c is: an interval lies above those of a lower random priority. */
#include "kernel/interval_tree.h"

#include "lib/random.h"

static uint32_t priority(const struct interval *interval)
{
    return random_next(&(uint64_t){interval->serial});
}

static bool comes_before(const struct interval *a, const struct interval *b)
{
    return a->start < b->start || (a->start == b->start && a->serial < b->serial);
}

static struct interval **child(struct interval *interval, bool lower)
{
    return lower ? &interval->lower : &interval->higher;
}

static void update_last_end(struct interval *interval)
{
    uint64_t lower = interval->lower ? interval->lower->last_end : 0;
    uint64_t higher = interval->higher ? interval->higher->last_end : 0;

    interval->last_end = MAX(interval->end, MAX(lower, higher));
}

/* One of the root's children takes its place, and the order stays the same. */
static void rotate(struct interval **tree, bool lower)
{
    struct interval *old_root = *tree, *root = *child(old_root, lower);

    *child(old_root, lower) = *child(root, !lower);
    *child(root, !lower) = old_root;
    update_last_end(old_root);
    *tree = root;
}

/* It goes in as a leaf, and then rises. */
static void insert(struct interval **tree, struct interval *interval)
{
    if (*tree) {
        bool lower = comes_before(interval, *tree);

        insert(child(*tree, lower), interval);
        if (*child(*tree, lower) == interval && priority(interval) > priority(*tree))
            rotate(tree, lower);
    } else {
        *tree = interval;
    }
    update_last_end(*tree);
}

void interval_add(struct interval **tree, struct interval *interval, uint64_t start, uint64_t end)
{
    static uint64_t added;

    *interval = (struct interval){start, end, .serial = ++added};
    insert(tree, interval);
}

/* It sinks until it has at most one child, which then takes its place. */
void interval_remove(struct interval **tree, const struct interval *interval)
{
    if (*tree == interval && (!interval->lower || !interval->higher)) {
        *tree = interval->lower ? interval->lower : interval->higher;
        return;
    }
    if (*tree == interval)
        rotate(tree, priority(interval->lower) > priority(interval->higher));
    interval_remove(child(*tree, comes_before(interval, *tree)), interval);
    update_last_end(*tree);
}

struct interval *interval_find(struct interval *tree, uint64_t start, uint64_t end,
                               const struct interval *after)
{
    for (; tree && tree->last_end > start; tree = tree->higher) {
        if (after && !comes_before(after, tree))
            continue;

        struct interval *found = interval_find(tree->lower, start, end, after);
        if (found || tree->start >= end)
            return found;
        if (tree->end > start)
            return tree;
    }
    return NULL;
}
