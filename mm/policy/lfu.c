/* Least frequently used: count each page's references, and evict the page with the fewest. A page
 * that was once busy keeps its count, and so its frame, long after it has gone quiet. */
#include "mm/policy.h"

static uint32_t ties = TIES_EARLIEST, keep_counts;

static void rank(struct pool *pool, struct frame *frame)
{
    ranking_place(pool, frame, frame_value(frame));
}

static void on_load(struct pool *pool, struct frame *frame)
{
    if (keep_counts)
        frame_restore_value(frame);
    rank(pool, frame);
}

static void on_reference(struct pool *pool, struct frame *frame)
{
    frame_set_value(frame, frame_value(frame) + 1);
    rank(pool, frame);
}

static struct frame *choose_victim(struct pool *pool)
{
    struct frame *victim = ranking_lowest(pool);

    if (keep_counts) {
        frame_keep_value(victim);
        pool_explain(pool, "it had the fewest references since the start");
    }
    return victim;
}

const struct policy policy = {
    .summary = "the page with the fewest references since it was loaded",
    .aliases = "least-frequently-used",
    .reason = "it had the fewest references since it was loaded",
    .value_name = "count",
    .options = {{"ties", &ties, 0, 2, "which of equal pages goes",
                 "earliest lowest-frame least-recent"},
                {"keep-counts", &keep_counts, 0, 1, "1 keeps a page's count when it is evicted"}},
    .ties = &ties,
    .table_size = ranking_size,
    .on_load = on_load,
    .on_remove = ranking_remove,
    .on_reference = on_reference,
    .choose_victim = choose_victim,
};
