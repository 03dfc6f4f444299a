/* Each page's time of last use, for the policies that follow the working set. */
#include "mm/pool.h"

void last_use_stamp(struct pool *pool, struct frame *frame)
{
    frame->value = frame_now(frame);
}

void last_use_collect(struct pool *pool)
{
    for_each_frame (frame, pool) {
        if (frame_referenced(frame)) {
            last_use_stamp(pool, frame);
            frame_clear_referenced(frame);
        }
    }
}

uint32_t last_use_age(const struct frame *frame)
{
    uint32_t now = frame_now(frame);

    /* A shared page can pass to an owner whose clock is behind its first one's. */
    return now - MIN(now, frame->value);
}
