/* Compressed memory. Some frames are set aside, and a page on its way to swap stops there if it
 * compresses well and there is room. Reading it back then needs no disk. */
#include "lib/bitmap.h"
#include "lib/string.h"
#include "mm/frame_shares.h"
#include "mm/kmem.h"
#include "mm/mechanism.h"
#include "mm/settings.h"
#include "mm/swap.h"

#define WORDS     (PAGE_SIZE / sizeof(uint32_t))
#define MOST_RUNS (WORDS / 4) /* so that a page shrinks to half its size, at least */

/* A page is kept as runs of equal words. */
struct run {
    uint32_t word, count;
};

struct place {
    uint32_t first, count; /* in `runs`; a count of 0 means that the page is not here */
};

static uint32_t percent;
static uint64_t stores, loads;

static struct run *runs; /* the frames that are set aside */
static struct bitmap taken;
static struct place *places; /* by slot */

static void start(void)
{
    struct frame *frame;

    for (unsigned i = 0; i < settings.frames * percent / 100 && (frame = frame_set_aside()); i++) {
        runs = runs ? runs : frame_bytes(frame);
        taken.size += PAGE_SIZE / sizeof *runs;
    }
    taken.words = kmem_allocate(BITMAP_BYTES(taken.size));
    places = kmem_allocate((swap_slots() + 1) * sizeof *places);
    if (!taken.words || !places)
        panic("compress=%u needs more memory than this machine has", (unsigned)percent);
}

/* Returns the number of runs, or 0 if there are too many. */
static unsigned compress(const uint32_t *words, struct run *out)
{
    unsigned count = 0;

    for (unsigned i = 0; i < WORDS; i++) {
        if (count > 0 && out[count - 1].word == words[i])
            out[count - 1].count++;
        else if (count < MOST_RUNS)
            out[count++] = (struct run){words[i], 1};
        else
            return 0;
    }
    return count;
}

static bool store(slot_t slot, const void *page)
{
    static struct run scratch[MOST_RUNS];
    unsigned count = compress(page, scratch);
    uint32_t first = count ? bitmap_take(&taken, 0, count) : BITMAP_FULL;

    if (first == BITMAP_FULL)
        return false;
    memcpy(runs + first, scratch, count * sizeof *runs);
    places[slot] = (struct place){first, count};
    stores++;
    return true;
}

static bool load(slot_t slot, void *page)
{
    const struct place *place = &places[slot];
    uint32_t *words = page;

    for (unsigned i = place->first; i < place->first + place->count; i++)
        for (unsigned repeat = 0; repeat < runs[i].count; repeat++)
            *words++ = runs[i].word;
    loads += place->count > 0;
    return place->count > 0;
}

static void forget(slot_t slot)
{
    if (places[slot].count > 0)
        bitmap_give_back(&taken, places[slot].first, places[slot].count);
    places[slot].count = 0;
}

MECHANISM(compressed_memory) = {
    .settings = {{"compress", &percent, 0, 50, "percent of the frames that hold compressed pages"}},
    .counters = {{"compressed", &stores, "pages were compressed"},
                 {"expanded", &loads, "pages were expanded"}},
    .start = HOOK(start),
    .store = HOOK(store),
    .load = HOOK(load),
    .forget = HOOK(forget),
};
