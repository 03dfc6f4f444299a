/* N-bit clock: each sweep of the hand shifts R into a counter, so a page is judged on several
 * sweeps rather than the last alone. It is aging, with faults in place of the timer. */
#include "mm/policy.h"

static uint32_t bits = 8, shift = 1;

static struct frame *choose_victim(struct pool *pool)
{
    struct frame *victim = NULL;

    for (unsigned left = pool_count(pool); left > 0; left--) {
        struct frame *frame = hand_advance(pool);
        uint64_t count = frame_value(frame) >> shift;

        if (frame_referenced(frame)) {
            count |= 1ULL << (bits - 1);
            frame_clear_referenced(frame);
        }
        frame_set_value(frame, count);
        if (!victim || count < frame_value(victim))
            victim = frame;
    }
    pool_explain_tie(victim, frame_value, "came first from the hand");
    hand_move_past(pool, victim);
    return victim;
}

const struct policy policy = {
    .summary = "each replacement shifts R into every page's counter; the lowest goes",
    .aliases = "n-bit-clock",
    .reason = "it was the first page from the hand with the lowest count",
    .value_name = "count",
    .options = {{"bits", &bits, 1, 32, "width of each page's counter"},
                {"shift", &shift, 1, 32, "places that a counter moves right at each replacement"}},
    .shows_hand = true,
    .choose_victim = choose_victim,
};
