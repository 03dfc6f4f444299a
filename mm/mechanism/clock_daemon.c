/* The clock daemon: a hand of its own clears R on a few frames at each tick. */
#include "mm/mechanism.h"

static uint32_t scan_rate;

static void on_tick(uint64_t ticks)
{
    static unsigned hand;
    uint64_t steps = ticks * MIN(scan_rate, settings.frames);
    unsigned first = hand;

    hand = (hand + steps) % settings.frames;
    for (unsigned i = 0; i < MIN(steps, settings.frames); i++) {
        struct frame *frame = &frame_table[(first + i) % settings.frames];

        if (frame->state == FRAME_IN_USE && !frame->pool->isolated)
            frame_clear_referenced(frame);
    }
}

MECHANISM(clock_daemon) = {
    .settings = {{"scan-rate", &scan_rate, 0, MANY, "frames whose R is cleared on each tick"}},
    .replaces_policy_tick = true,
    .on_tick = HOOK(on_tick),
};
