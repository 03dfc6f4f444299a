/* Enhanced clock: among unused pages prefer a clean one, which can go without being written. */
#include "mm/policy.h"

/* One turn of the hand, which changes nothing. */
static struct frame *seek_unused_and_clean(struct pool *pool)
{
    for (unsigned left = pool_count(pool); left > 0; left--) {
        struct frame *frame = hand_advance(pool);

        if (!frame_referenced(frame) && !frame_dirty(frame))
            return frame;
    }
    return NULL;
}

/* One turn that clears R. It follows a failed search for a clean page, so its find is dirty. */
static struct frame *seek_unused(struct pool *pool)
{
    for (unsigned left = pool_count(pool); left > 0; left--) {
        struct frame *frame = hand_advance(pool);

        if (!frame_referenced(frame)) {
            pool_explain(pool, "no page had R=0 and M=0, and it was the first with R=0 and M=1");
            return frame;
        }
        frame_clear_referenced(frame);
    }
    return NULL;
}

/* If both turns fail, every R is now 0, so the second round cannot. */
static struct frame *choose_victim(struct pool *pool)
{
    struct frame *victim = NULL;

    while (!victim) {
        victim = seek_unused_and_clean(pool);
        if (!victim)
            victim = seek_unused(pool);
    }
    return victim;
}

const struct policy policy = {
    .summary = "a hand seeks (R,M)=(0,0) for a turn, then (0,1) while clearing R",
    .aliases = "enhanced-second-chance improved-clock clock-m",
    .reason = "it was the first page that the hand met with R=0 and M=0",
    .shows_hand = true,
    .choose_victim = choose_victim,
};
