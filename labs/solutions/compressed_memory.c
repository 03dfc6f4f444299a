/* Compressed memory. Some frames are set aside, and a page on its way to swap stops there if it
 * compresses well and there is room. Reading it back then needs no disk.
 *
 * Each page goes at the end of those before it. One that is forgotten leaves a hole, and when the
 * end is reached, the pages slide down over the holes. So no room is ever lost between them. */
#include "mm/mechanism.h"

#define LARGEST (PAGE_SIZE / 2) /* a page that shrinks less than this is not worth its room */

struct piece {
    uint32_t slot : 20, size : 12; /* a hole has NO_SLOT; the size includes this header */
    char bytes[];
};

static uint32_t percent;
static uint64_t stores, loads;

static char *first, *end;     /* of the pieces, in the frames that are set aside */
static size_t capacity, used; /* bytes; holes are not used */
static struct piece **pieces; /* by slot */

static void start(void)
{
    struct frame *frame;

    for (unsigned i = 0; i < settings.frames * percent / 100 && (frame = frame_set_aside()); i++) {
        first = end = first ? first : frame_bytes(frame);
        capacity += PAGE_SIZE;
    }
    pieces = kmem_allocate_at_boot((swap_slots() + 1) * sizeof(struct piece *), "compress");
}

static void *append(const struct piece *piece)
{
    size_t size = piece->size;
    void *place = memmove(end, piece, size);

    end += size;
    return place;
}

static void close_holes(void)
{
    char *next = first, *old_end = end;

    for (end = first; next < old_end;) {
        const struct piece *piece = (struct piece *)next;
        slot_t slot = piece->slot;

        next += piece->size;
        if (slot != NO_SLOT)
            pieces[slot] = append(piece);
    }
}

static bool store(slot_t slot, const void *page)
{
    static _Alignas(struct piece) char scratch[sizeof(struct piece) + LARGEST];
    struct piece *piece = (struct piece *)scratch;
    size_t compressed = page_compress(page, piece->bytes, LARGEST);
    size_t size = sizeof *piece + compressed;

    if (!compressed || used + size > capacity)
        return false;
    if (end + size > first + capacity)
        close_holes();
    *piece = (struct piece){slot, size};
    pieces[slot] = append(piece);
    used += size;
    stores++;
    return true;
}

static bool load(slot_t slot, void *page)
{
    if (!pieces[slot])
        return false;
    page_expand(pieces[slot]->bytes, page);
    loads++;
    return true;
}

static void forget(slot_t slot)
{
    if (!pieces[slot])
        return;
    used -= pieces[slot]->size;
    pieces[slot]->slot = NO_SLOT;
    pieces[slot] = NULL;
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
