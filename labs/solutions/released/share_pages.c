/* Sharing equal pages. All pages that are only read share one frame of zeros, and a hand that moves
 * on each tick merges frames whose bytes are equal. A write copies the page, as after a fork. */
#include "lib/string.h"
#include "mm/fault.h"
#include "mm/frame_shares.h"
#include "mm/kmem.h"
#include "mm/mechanism.h"
#include "mm/merge.h"

enum {
    SHARE_NOTHING,
    SHARE_ZEROS,
    SHARE_EQUAL
};

static uint32_t sharing, merge_rate = 32;
static uint64_t zero_shares, merges;

static struct frame *zeros;
static struct frame **by_hash; /* the latest frame to have each hash, modulo settings.frames */

static void start(void)
{
    by_hash = kmem_allocate(settings.frames * sizeof(struct frame *));
    zeros = frame_set_aside();
    if (zeros)
        page_zero(frame_bytes(zeros));
}

static struct frame *find_page(const struct fault *fault)
{
    if (fault->write || !zeros)
        return NULL;
    zero_shares++;
    return zeros;
}

static uint32_t hash_of(const struct frame *frame)
{
    const uint32_t *words = frame_bytes(frame);
    uint32_t hash = 0;

    for (unsigned i = 0; i < PAGE_SIZE / sizeof *words; i++)
        hash = (hash ^ hash >> 15 ^ words[i]) * 2654435761u;
    return hash;
}

static bool merge_if_equal(struct frame *kept, struct frame *copy)
{
    return kept && !memcmp(frame_bytes(kept), frame_bytes(copy), PAGE_SIZE) &&
           frames_merge(kept, copy);
}

/* A page that has changed since the hand last passed would soon be copied again. */
static void visit(struct frame *frame)
{
    uint32_t *before = FRAME_STATE(share_pages, frame), hash = hash_of(frame);
    struct frame **twin = &by_hash[hash % settings.frames];

    if (hash != *before)
        *before = hash;
    else if (merge_if_equal(zeros, frame) || merge_if_equal(*twin, frame))
        merges++;
    else
        *twin = frame;
}

static void on_tick(uint64_t ticks)
{
    static unsigned hand;

    if (sharing != SHARE_EQUAL || !by_hash)
        return;
    for (unsigned i = 0; i < MIN(ticks * merge_rate, 2 * settings.frames); i++) {
        struct frame *frame = &frame_table[hand++ % settings.frames];

        if (frame->state == FRAME_IN_USE)
            visit(frame);
    }
}

MECHANISM(share_pages) = {
    .settings = {{"share-pages", &sharing, 0, 2, "which pages share a frame", "none zeros equal"},
                 {"merge-rate", &merge_rate, 1, MANY, "frames that are compared on each tick"}},
    .counters = {{"zero_shares", &zero_shares, "faults were served by the page of zeros"},
                 {"merges", &merges, "frames were freed by merging"}},
    .frame_state_size = sizeof(uint32_t),
    .start = HOOK(start),
    .find_page = HOOK(find_page),
    .on_tick = HOOK(on_tick),
};
