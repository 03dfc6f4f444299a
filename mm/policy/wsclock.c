/* WSClock: a clock hand looks for a clean page that has left the working set. It starts writing
 * the dirty ones that it passes, so that they are clean when it next comes round. */
#include "mm/policy.h"

static uint32_t tau = 4, max_writes = 8;

/* For when a whole turn has found nothing to take and nothing to write. */
static struct frame *settle_for_any(struct pool *pool)
{
    for (unsigned left = pool_count(pool); left > 0; left--) {
        struct frame *frame = hand_advance(pool);

        if (!frame_dirty(frame)) {
            pool_explain(pool, "no page was old and clean, and it was the first clean page");
            return frame;
        }
    }
    pool_explain(pool, "no page was clean or being written, and it was under the hand");
    return hand_advance(pool);
}

static struct frame *choose_victim(struct pool *pool)
{
    struct frame *first_written = NULL;
    unsigned writes = 0;

    for (unsigned left = pool_count(pool); left > 0; left--) {
        struct frame *frame = hand_advance(pool);

        if (frame_referenced(frame)) {
            frame_clear_referenced(frame);
            last_use_stamp(pool, frame);
        } else if (last_use_age(frame) > tau) {
            if (!frame_dirty(frame))
                return frame;
            if (writes < max_writes) {
                frame_schedule_write(frame);
                if (writes++ == 0)
                    first_written = frame;
            }
        }
    }
    if (!first_written)
        return settle_for_any(pool);
    pool_explain(pool, "no page was old and clean, and its write was the first scheduled");
    hand_move_past(pool, first_written);
    return first_written;
}

const struct policy policy = {
    .summary = "a hand takes a clean page unused for more than tau ticks, and writes dirty ones",
    .aliases = "ws-clock working-set-clock",
    .reason = "it was the first clean page that the hand met unused for more than tau ticks",
    .value_name = "last use",
    .options = {{"tau", &tau, 0, 1000000, "ticks that an unused page stays in the working set"},
                {"max-writes", &max_writes, 0, 1000000, "most writes scheduled in one turn"}},
    .shows_hand = true,
    .on_load = last_use_stamp,
    .ticks_to_settle = 1,
    .on_tick = last_use_collect,
    .choose_victim = choose_victim,
};
