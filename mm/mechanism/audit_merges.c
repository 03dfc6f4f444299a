/* audit-merges=1: a mechanism must compare two pages before it merges them. Equal hashes are not
 * enough, but no program can show that, since it cannot know where a good hash fails.
 *
 * So at each tick, before the others run, this chooses two frames that look alike, and has the CPU
 * watch two places in each. A hash reads one page, and later the other. Only a comparison reads a
 * place in one page, and then the same place in the other. */
#include "drivers/watchpoints.h"
#include "mm/mechanism.h"

#define EARLY_WORD 333
#define LATE_WORD  1021

/* The watchpoints of each place, as bits: one in each frame. */
#define BOTH_EARLY 0x3u
#define BOTH_LATE  0xcu

static uint32_t auditing;

static const struct frame *one, *other; /* NULL if none are watched */
static unsigned latest, compared;       /* sets of watchpoints */

static void on_touch(unsigned touched)
{
    unsigned in_a_row = latest | touched;

    compared |= (in_a_row & BOTH_EARLY) == BOTH_EARLY ? BOTH_EARLY : 0;
    compared |= (in_a_row & BOTH_LATE) == BOTH_LATE ? BOTH_LATE : 0;
    latest = touched;
}

static const uint32_t *word_of(const struct frame *frame, unsigned word)
{
    return (const uint32_t *)frame_bytes(frame) + word;
}

/* A page of zeros can be known with no other page beside it. */
static bool is_worth_watching(const struct frame *frame)
{
    return frame->state == FRAME_IN_USE && !frame->home && *word_of(frame, EARLY_WORD) != 0;
}

static bool choose_frames(void)
{
    for (one = frame_table; one < frame_table + settings.frames; one++)
        if (is_worth_watching(one))
            for (other = frame_table; other < one; other++)
                if (*word_of(one, EARLY_WORD) == *word_of(other, EARLY_WORD) &&
                    is_worth_watching(other))
                    return true;
    one = other = NULL;
    return false;
}

/* One instruction can read a word of both frames, and QEMU then reports only one. So in the other
 * frame, it is the next word that is watched. */
static void on_tick(uint64_t ticks)
{
    watchpoints_clear();
    latest = compared = 0;
    if (!choose_frames())
        return;

    const uint32_t *words[] = {word_of(one, EARLY_WORD), word_of(other, EARLY_WORD + 1),
                               word_of(one, LATE_WORD), word_of(other, LATE_WORD + 1)};
    watchpoints_set(words, on_touch);
}

static void before_merge(const struct frame *kept, const struct frame *copy)
{
    bool watched = (kept == one && copy == other) || (kept == other && copy == one);

    if (watched && compared != (BOTH_EARLY | BOTH_LATE))
        panic("audit failed: frames %u and %u are to be merged, but they have not been compared "
              "with each other, from start to end, in this tick. Pages with equal hashes can "
              "differ, and a program would then find wrong contents",
              frame_index(kept), frame_index(copy));
}

MECHANISM(audit_merges) = {
    .settings = {{"audit-merges", &auditing, 0, 1, "1 verifies that merged pages were compared"}},
    .on_tick = HOOK(on_tick),
    .before_merge = HOOK(before_merge),
};
