/* Compressed memory. Some frames are set aside, and a page on its way to swap stops there if it
 * compresses well and there is room. Reading it back then needs no disk. */
#include "lib/bitmap.h"
#include "lib/compress.h"
#include "lib/string.h"
#include "mm/frame_shares.h"
#include "mm/kmem.h"
#include "mm/mechanism.h"
#include "mm/settings.h"
#include "mm/swap.h"

#define CHUNK   32              /* bytes: the store is handed out in these */
#define LARGEST (PAGE_SIZE / 2) /* a page that shrinks less than this is not worth its room */

struct place {
    uint32_t first, count; /* in chunks; a count of 0 means that the page is not here */
};

static uint32_t percent;
static uint64_t stores, loads;

static char *chunks; /* the frames that are set aside */
static struct bitmap taken;
static struct place *places; /* by slot */

static void start(void)
{
    struct frame *frame;

    for (unsigned i = 0; i < settings.frames * percent / 100 && (frame = frame_set_aside()); i++) {
        chunks = chunks ? chunks : frame_bytes(frame);
        taken.size += PAGE_SIZE / CHUNK;
    }
    taken.words = kmem_allocate(BITMAP_BYTES(taken.size));
    places = kmem_allocate((swap_slots() + 1) * sizeof *places);
    if (!taken.words || !places)
        panic("compress=%u needs more memory than this machine has", (unsigned)percent);
}

static bool store(slot_t slot, const void *page)
{
    static char scratch[LARGEST];
    size_t size = page_compress(page, scratch, sizeof scratch);
    unsigned count = ROUND_UP(size, CHUNK) / CHUNK;
    uint32_t first = size ? bitmap_take(&taken, 0, count) : BITMAP_FULL;

    if (first == BITMAP_FULL)
        return false;
    memcpy(chunks + first * CHUNK, scratch, size);
    places[slot] = (struct place){first, count};
    stores++;
    return true;
}

static bool load(slot_t slot, void *page)
{
    if (places[slot].count == 0)
        return false;
    page_expand(chunks + places[slot].first * CHUNK, page);
    loads++;
    return true;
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
