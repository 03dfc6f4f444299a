/* Sharing equal pages. All pages that are only read share one frame of zeros, and a hand that moves
 * on each tick merges frames whose bytes are equal. A write copies the page, as after a fork. A
 * page that has undone a merge in that way must rest for long before it is merged again. */
#include "mm/mechanism.h"

#define LONG_REST 100 /* ticks */

enum {
    SHARE_NOTHING,
    SHARE_ZEROS,
    SHARE_EQUAL
};

/* What is known of the page in a frame. */
struct history {
    uint32_t hash;       /* when the hand last passed */
    uint64_t changed_at; /* the tick at which it found that hash new */
    bool merged;         /* other pages have joined it */
    bool restless;       /* it was written while it was merged */
};

static uint32_t sharing, merge_rate = 32;
static uint64_t zero_shares, merges, now;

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

static struct history *history_of(const struct frame *frame)
{
    return FRAME_STATE(share_pages, frame);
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
    if (!kept || memcmp(frame_bytes(kept), frame_bytes(copy), PAGE_SIZE) != 0 ||
        !frames_merge(kept, copy))
        return false;
    history_of(kept)->merged = kept != zeros; /* most pages leave the zeros at their first write */
    merges++;
    return true;
}

/* A page that has changed since the hand last passed would soon be copied again. */
static void visit(struct frame *frame)
{
    struct history *history = history_of(frame);
    uint32_t hash = hash_of(frame);
    struct frame **twin = &by_hash[hash % settings.frames];

    if (hash != history->hash) {
        history->hash = hash;
        history->changed_at = now;
        return;
    }
    if (history->restless && now - history->changed_at < LONG_REST)
        return;
    if (!merge_if_equal(zeros, frame) && !merge_if_equal(*twin, frame))
        *twin = frame;
}

static void on_tick(uint64_t ticks)
{
    static unsigned hand;

    if (sharing != SHARE_EQUAL || !by_hash)
        return;
    now += ticks;
    for (unsigned i = 0; i < MIN(ticks * merge_rate, 2 * settings.frames); i++) {
        struct frame *frame = &frame_table[hand++ % settings.frames];

        if (frame->state == FRAME_IN_USE)
            visit(frame);
    }
}

/* The write has moved the page to a frame of its own, so its history must move too. */
static void after_fault(const struct fault *fault)
{
    struct frame *before = pte_frame(fault->entry_before);

    if (fault->write && before && history_of(before)->merged)
        *history_of(pte_frame(pte_get(fault->space, fault->page))) =
            (struct history){.changed_at = now, .restless = true};
}

static void page_gone(struct frame *frame)
{
    *history_of(frame) = (struct history){0};
}

MECHANISM(share_pages) = {
    .settings = {{"share-pages", &sharing, 0, 2, "which pages share a frame", "none zeros equal"},
                 {"merge-rate", &merge_rate, 1, MANY, "frames that are compared on each tick"}},
    .counters = {{"zero_shares", &zero_shares, "faults were served by the page of zeros"},
                 {"merges", &merges, "frames were freed by merging"}},
    .frame_state_size = sizeof(struct history),
    .start = HOOK(start),
    .find_page = HOOK(find_page),
    .on_tick = HOOK(on_tick),
    .after_fault = HOOK(after_fault),
    .page_gone = HOOK(page_gone),
};
