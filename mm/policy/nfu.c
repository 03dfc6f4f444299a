/* Not frequently used: count the ticks in which each page was used, and evict the lowest. It is
 * LFU as far as the R bit can show it, and like LFU it never forgets. */
#include "mm/policy.h"

static uint32_t ties = TIES_EARLIEST;

/* An R that no tick has collected yet counts too. */
static uint64_t uses(const struct frame *frame)
{
    return frame_value(frame) + frame_referenced(frame);
}

static void on_tick(struct pool *pool)
{
    for_each_frame (frame, pool) {
        if (frame_referenced(frame)) {
            frame_set_value(frame, frame_value(frame) + 1);
            frame_clear_referenced(frame);
        }
    }
}

static struct frame *choose_victim(struct pool *pool)
{
    return pool_lowest(pool, uses);
}

const struct policy policy = {
    .summary = "each tick adds R to a counter; the lowest count + R goes",
    .aliases = "not-frequently-used",
    .reason = "its count + R was the lowest",
    .value_name = "count",
    .options = {{"ties", &ties, 0, 1, "which of equal pages goes", "earliest lowest-frame"}},
    .ties = &ties,
    .ticks_to_settle = 1,
    .on_tick = on_tick,
    .choose_victim = choose_victim,
};
