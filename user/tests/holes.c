/* holes KIB [SEED]: has pages go out that compress to so many KiB in all, and never to more. It
 * then frees half of them, and fills the room with pages of another size, again and again. The lab
 * on compressed memory uses it. */
#include "lib/compress.h"
#include "user/tests/contents.h"

#define ROUNDS 6

static uint16_t sizes[MOST_PAGES]; /* compressed; 0 for a page that is free */
static uint32_t room;

static void release(uint32_t page)
{
    EXPECT_EQUAL(madvise(page_at(page), PAGE_SIZE, MADV_DONTNEED), 0);
    model[page] = (struct contents){0};
    room += sizes[page];
    sizes[page] = 0;
}

/* Each page has from `least` to twice as many noisy words. */
static void fill_the_room(uint32_t least)
{
    static char scratch[PAGE_SIZE];

    for (uint32_t page = 0; page < pages; page++) {
        if (sizes[page])
            continue;
        fill(page, fresh_key(), least + below(least));

        uint32_t size = page_compress(page_at(page), scratch, sizeof scratch);
        if (size > room)
            return release(page);
        room -= sizes[page] = size;
        EXPECT_EQUAL(madvise(page_at(page), PAGE_SIZE, MADV_PAGEOUT), 0);
    }
}

int main(int argc, char **argv)
{
    require_usage(argc == 2 || argc == 3, "KIB [SEED]");
    uint32_t kib = parse_number(argv[1], "KIB", 4, 200);

    dice = argc == 3 ? parse_number(argv[2], "SEED", 0, UINT32_MAX) : 1;
    room = kib * 1024;
    pages = 5 * kib; /* none compresses to less than a fifth of a KiB */
    start = map_pages(pages);
    lock_self();
    for (uint32_t round = 0; round < ROUNDS; round++) {
        fill_the_room(round % 2 ? 220 : 50);
        rest(1);
        check_all();
        for (uint32_t page = 0; page < pages; page++)
            if (below(2))
                release(page);
    }
    print("holes: %u KiB, all correct\n", kib);
    return 0;
}
