/* Keeps a bit for each small page that is in use. */
#include "tools/reader/large_pages.h"

#include <inttypes.h>

#include "tools/reader/format.h"
#include "tools/reader/pages.h"
#include "tools/reader/source.h"

#define LARGEST ((uint64_t)PAGES_IN_A_SPACE * TRACE_PAGE_SIZE)

static uint8_t *in_use;
static uint32_t *small_counts; /* by large page */
static size_t bits_room, counts_room;

void large_pages_open(uint64_t size)
{
    if (size < TRACE_PAGE_SIZE || size > LARGEST || size & (size - 1))
        fail("--page-size cannot be %" PRIu64 " for a program, whose pages can only be merged: "
             "give 4K times a power of two, such as 16K or 4M, up to 4G",
             size);
    recorded_run.merged_bits = __builtin_ctzll(size / TRACE_PAGE_SIZE);
    bits_room = counts_room = 0; /* so that they are zeroed again as they grow */
}

/* Returns the large page. Its process stays in the upper bits of its number. */
static uint32_t mark(uint64_t small, bool used)
{
    unsigned bits = recorded_run.merged_bits;
    uint64_t own = small % PAGES_IN_A_SPACE;
    uint32_t page = page_numbered(small - own + (own >> bits));
    uint64_t place = ((uint64_t)page << bits) + own % (1u << bits);

    if (place / 8 >= MOST_PAGES * 16ull)
        fail("%s has too many pages of this size: give a smaller --page-size", source_name());
    in_use = grow_zeroed(in_use, &bits_room, place / 8 + 1, 1);
    small_counts = grow_zeroed(small_counts, &counts_room, page + 1, sizeof *small_counts);
    if ((in_use[place / 8] >> place % 8 & 1) != used) {
        in_use[place / 8] ^= 1 << place % 8;
        small_counts[page] += used ? 1 : -1;
    }
    return page;
}

void large_pages_refer(uint64_t small, bool write)
{
    emit_reference(mark(small, true), write);
}

void large_pages_free(uint64_t small)
{
    uint32_t page = mark(small, false);

    if (small_counts[page] == 0)
        emit_free(page);
}
