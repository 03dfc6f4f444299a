/* Clock: FIFO, but a page used since the hand last passed gets another turn. */
#include "mm/policy.h"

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
    .offers_clear_on_tick = true,
    .choose_victim = choose_victim,
};
