/* Aging: each tick shifts R into the top of a counter, which so holds the page's recent history
 * with the latest tick weighing most. The lowest counter is nearly the least recently used. */
#include "mm/policy.h"

#define MOST_BITS 32

static uint32_t bits = 8, ties = TIES_EARLIEST;

/* R is newer than anything in the counter, so it stands above the top bit. */
static uint64_t history(const struct frame *frame)
{
    return (uint64_t)frame_referenced(frame) << bits | frame_value(frame);
}

static void on_tick(struct pool *pool)
{
    for_each_frame (frame, pool) {
        frame_set_value(frame, history(frame) >> 1);
        frame_clear_referenced(frame);
    }
}

static struct frame *choose_victim(struct pool *pool)
{
    return pool_lowest(pool, history);
}

const struct policy policy = {
    .summary = "each tick shifts R into a counter; the lowest (R, count) goes",
    .aliases = "additional-reference-bits ageing",
    .reason = "its (R, count) was the lowest",
    .value_name = "count",
    .options = {{"bits", &bits, 1, MOST_BITS, "width of each page's counter"},
                {"ties", &ties, 0, 1, "which of equal pages goes", "earliest lowest-frame"}},
    .ties = &ties,
    .ticks_to_settle = MOST_BITS + 1,
    .on_tick = on_tick,
    .choose_victim = choose_victim,
};
