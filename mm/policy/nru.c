/* Not recently used: R and M sort the pages into four classes, and any page of the lowest will do.
 * "Recently" means since the last tick. */
#include "mm/policy.h"

#define TIES_RANDOM 2 /* the third word of the option */

static uint32_t ties = TIES_RANDOM;

static uint64_t class_of(const struct frame *frame)
{
    return 2 * frame_referenced(frame) + frame_dirty(frame);
}

static void on_tick(struct pool *pool)
{
    for_each_frame (frame, pool)
        frame_clear_referenced(frame);
}

static struct frame *choose_victim(struct pool *pool)
{
    return ties == TIES_RANDOM ? pool_draw_lowest(pool, class_of) : pool_lowest(pool, class_of);
}

static const char *describe(const struct frame *frame)
{
    static const char *const names[] = {"class 0", "class 1", "class 2", "class 3"};

    return names[class_of(frame)];
}

const struct policy policy = {
    .summary = "a page of the lowest class 2R+M; each tick clears R",
    .aliases = "not-recently-used",
    .reason = "it was in the lowest class 2R+M that had a page",
    .options = {{"ties", &ties, 0, 2, "which of equal pages goes", "earliest lowest-frame random"}},
    .ties = &ties,
    .ticks_to_settle = 1,
    .on_tick = on_tick,
    .choose_victim = choose_victim,
    .describe = describe,
};
