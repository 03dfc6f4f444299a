/* Working set: a process needs the pages that it used in its last `tau` ticks, so evict another. */
#include "mm/policy.h"

static uint32_t tau = 4;

static uint64_t clean_first(const struct frame *frame)
{
    return frame_dirty(frame);
}

/* The rule sees no difference between two pages that are both outside the working set. */
static uint64_t standing(const struct frame *frame)
{
    return frame_referenced(frame) ? NEVER : MIN(last_use_age(frame), tau + 1);
}

/* The scan goes on after it has a victim, to bring every time of last use up to date. */
static struct frame *choose_victim(struct pool *pool)
{
    struct frame *first_old = NULL, *oldest = NULL;

    for_each_frame (frame, pool) {
        if (frame_referenced(frame))
            last_use_stamp(pool, frame);
        else if (!first_old && last_use_age(frame) > tau)
            first_old = frame;
        else if (!oldest || last_use_age(frame) > last_use_age(oldest))
            oldest = frame;
    }
    pool_explain_tie(first_old ? first_old : oldest, standing, "was in the lowest frame");
    if (first_old)
        return first_old;
    if (oldest) {
        pool_explain(pool, "every page was in the working set, and it had gone unused longest");
        return oldest;
    }
    pool_explain(pool, "every page had R=1, and it was chosen at random, clean pages first");
    return pool_draw_lowest(pool, clean_first);
}

const struct policy policy = {
    .summary = "the first page unused for more than tau ticks; else the oldest with R=0",
    .aliases = "ws",
    .reason = "it was the first page unused for more than tau ticks",
    .value_name = "last use",
    .options = {{"tau", &tau, 0, 1000000, "ticks that an unused page stays in the working set"}},
    .on_load = last_use_stamp,
    .ticks_to_settle = 1,
    .on_tick = last_use_collect,
    .choose_victim = choose_victim,
};
