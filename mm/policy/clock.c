/* Clock: FIFO, but a page used since the hand last passed gets another turn. */
#include "mm/policy.h"

static uint32_t clear_on_tick;

static struct frame *choose_victim(struct pool *pool)
{
    for (;;) {
        struct frame *frame = hand_advance(pool);

        if (!frame_referenced(frame))
            return frame;
        frame_clear_referenced(frame);
    }
}

const struct policy policy = {
    .summary = "a hand clears R and moves on until it meets R=0",
    .reason = "it was the first page that the hand met with R=0",
    .shows_hand = true,
    .choose_victim = choose_victim,

    /* Some courses also let the timer clear R. */
    .options = {{"clear-on-tick", &clear_on_tick, 0, 1, "1 has each tick clear every R"}},
    .on_tick = pool_clear_referenced,
    .ticks_only_if = &clear_on_tick,
    .ticks_to_settle = 1,
};
