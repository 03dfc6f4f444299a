/* audit-store=N: a mechanism that keeps compressed pages must keep them in the frames that it has
 * set aside, and those must be at most N. Other memory would be a larger machine, and no saving.
 *
 * Now and then, this asks for each page that is kept, compresses it, and looks for the words of the
 * result in those frames. They may be in any order, and at any address. */
#include "lib/bitmap.h"
#include "mm/support/hooks.h"

#define HASH_BITS     20
#define FEWEST_BYTES  64 /* a page that shrinks to less may be known from a table alone */
#define FEWEST_FAULTS 16 /* between two audits; the gaps grow, so that audits cost little */

static uint32_t most_frames;

static struct bitmap seen; /* the hashes of all that the frames hold */

static uint32_t hash_at(const uint8_t *bytes)
{
    uint32_t word = bytes[0] | bytes[1] << 8 | bytes[2] << 16 | (uint32_t)bytes[3] << 24;

    return word * 2654435761u >> (32 - HASH_BITS);
}

static void start(void)
{
    seen.size = 1 << HASH_BITS;
    seen.words = kmem_allocate_at_boot(BITMAP_BYTES(seen.size), "audit-store");
}

static void read_the_store(void)
{
    unsigned frames = 0;

    memset(seen.words, 0, BITMAP_BYTES(seen.size));
    for (struct frame *frame = frame_table; frame < frame_table + settings.frames; frame++) {
        if (frame->state != FRAME_SET_ASIDE)
            continue;
        frames++;
        for (unsigned at = 0; at + sizeof(uint32_t) <= PAGE_SIZE; at++) {
            uint32_t hash = hash_at((const uint8_t *)frame_bytes(frame) + at);

            seen.words[hash / 32] |= 1u << hash % 32;
        }
    }
    if (frames > most_frames)
        panic("audit failed: %u frames are set aside, but the store may have only %u", frames,
              (unsigned)most_frames);
}

/* A page that is kept in pieces may have a word cut at each end, so some may be missing. */
static void find_in_the_store(slot_t slot, const void *page)
{
    static uint8_t compressed[PAGE_SIZE];
    size_t size = page_compress(page, compressed, sizeof compressed), missing = 0;

    for (size_t at = 0; at < size; at += sizeof(uint32_t))
        missing += bitmap_taken(&seen, hash_at(compressed + at)) ? 0 : sizeof(uint32_t);
    if (size >= FEWEST_BYTES && missing > size / 2)
        panic("audit failed: the page of slot %u is kept outside the store. It compresses to %zu "
              "bytes, and %zu of those are in no frame that is set aside",
              (unsigned)slot, size, missing);
}

static void after_fault(const struct fault *fault)
{
    static uint32_t page[PAGE_SIZE / sizeof(uint32_t)];
    static uint64_t due;

    if (totals.faults < due)
        return;
    due = totals.faults + totals.faults / 4 + FEWEST_FAULTS;
    read_the_store();
    for (slot_t slot = 1; slot < swap_extent(); slot++)
        if (slot_in_use(slot) && mechanisms_move_page(false, slot, page))
            find_in_the_store(slot, page);
}

MECHANISM(audit_store) = {
    .settings = {{"audit-store", &most_frames, 0, MANY,
                  "verifies that compressed pages are kept in so many frames"}},
    .start = HOOK(start),
    .after_fault = HOOK(after_fault),
};
