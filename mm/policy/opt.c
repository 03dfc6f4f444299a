/* Belady's optimal policy: evict the page that will not be needed for longest. Nothing faults less,
 * but it must know the future, so it serves as the yardstick for the others. */
#include "mm/policy.h"

static uint32_t ties = TIES_LOWEST_FRAME;

/* The farther the next use, the lower the rank. Only pages that are never used again can tie. */
static void expect(struct pool *pool, struct frame *frame, uint64_t next_use)
{
    frame_set_value(frame, next_use);
    ranking_place(pool, frame, NEVER - next_use);
}

/* The future says nothing of a page that was fetched on a guess. */
static void on_load(struct pool *pool, struct frame *frame)
{
    expect(pool, frame, NEVER);
}

static void on_reference(struct pool *pool, struct frame *frame)
{
    expect(pool, frame, future_next_use());
}

static struct frame *choose_victim(struct pool *pool)
{
    struct frame *victim = ranking_lowest(pool);

    if (frame_value(victim) == NEVER)
        pool_explain(pool, "it is never used again");
    return victim;
}

const struct policy policy = {
    .summary = "the page whose next use is farthest away",
    .aliases = "min belady optimal",
    .reason = "its next use is farthest away",
    .value_name = "next use",
    .options = {{"ties", &ties, 0, 1, "which of equal pages goes", "earliest lowest-frame"}},
    .ties = &ties,
    .needs_future = true,
    .table_size = ranking_size,
    .on_load = on_load,
    .on_remove = ranking_remove,
    .on_reference = on_reference,
    .choose_victim = choose_victim,
};
