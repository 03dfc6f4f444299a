/* regions CASE: brk, mmap2, munmap and mprotect, on pages in memory and in swap. */
#include "lib/random.h"
#include "user/runtime/cases.h"

static char *set_break(char *end)
{
    return (char *)syscall(SYS_BRK, end);
}

static char *heap_start(void)
{
    return (char *)page_start((vaddr_t)set_break(NULL) + PAGE_SIZE - 1);
}

CASE(brk)
{
    char *heap = heap_start(), *end = heap + PAGES(MORE_THAN_FITS);

    EXPECT_EQUAL(set_break(end), end);
    change(heap, 0, MORE_THAN_FITS, 0, 1);
    EXPECT_EQUAL(set_break(heap + PAGES(8)), heap + PAGES(8));
    EXPECT_EQUAL(set_break(end), end);
    verify(heap, 0, 8, 1);
    verify(heap, 8, MORE_THAN_FITS - 8, 0);
    EXPECT_EQUAL(set_break((char *)PAGE_SIZE), end);
}

FAULTLINE_CASE(brk_limits)
{
    char *heap = heap_start(), *end = heap + 100;

    EXPECT_EQUAL(set_break(heap + PAGES(2)), heap + PAGES(2));
    change(heap, 0, 2, 0, 1);
    EXPECT_EQUAL(set_break(end), end);
    EXPECT(can_write(end - 1) && !can_read(heap + PAGE_SIZE));
    map_at(heap + PAGES(8), 1);
    EXPECT_EQUAL(set_break(heap + PAGES(9)), end);
    EXPECT_EQUAL(set_break((char *)KERNEL_BASE + PAGE_SIZE), end);
}

CASE(sparse)
{
    enum {
        COUNT = 1 << 18,
        APART = 4099
    }; /* 1 GiB, with a page table to each page touched */
    char *start = map_pages(COUNT);

    for (uint32_t page = 0; page < COUNT; page += APART)
        change(start, page, 1, 0, 1);
    for (uint32_t page = 0; page < COUNT; page += APART)
        verify(start, page, 1, 1);
    EXPECT_EQUAL(munmap(start, PAGES(COUNT)), 0);
}

CASE(map_over)
{
    char *start = map_stamped(MORE_THAN_FITS);

    map_at(start + PAGES(2), MORE_THAN_FITS - 4);
    verify(start, 0, 2, 1);
    verify(start, 2, MORE_THAN_FITS - 4, 0);
    verify(start, MORE_THAN_FITS - 2, 2, 1);
}

CASE(unmap_splits)
{
    char *start = map_stamped(9);

    crowd_out();
    for (int page = 0; page < 9; page += 4)
        EXPECT_EQUAL(munmap(start + PAGES(page), 1), 0);
    for (int page = 0; page < 9; page++)
        EXPECT_EQUAL(can_read(start + PAGES(page)), page % 4 != 0);
    verify(start, 1, 3, 1);
    verify(start, 5, 3, 1);
    EXPECT_EQUAL(munmap(start, PAGES(9)), 0); /* holes and all */
    EXPECT(!can_read(start + PAGES(6)));
}

CASE(protect_splits)
{
    char *start = map_stamped(6);

    EXPECT_EQUAL(mprotect(start + PAGES(1), PAGES(4), PROT_READ), 0);
    EXPECT_EQUAL(mprotect(start + PAGES(2), PAGES(2), PROT_NONE), 0);
    for (int round = 0; round < 2; round++) {
        for (int page = 0; page < 6; page++) {
            EXPECT_EQUAL(can_read(start + PAGES(page)), page < 2 || page > 3);
            EXPECT_EQUAL(can_write(start + PAGES(page)), page < 1 || page > 4);
        }
        crowd_out(); /* a dirty page must be written out even if it is read-only by now */
    }
    EXPECT_EQUAL(mprotect(start, PAGES(6), READ_WRITE), 0);
    change(start, 0, 6, 1, 2);
}

CASE(bad_arguments)
{
    char *page = map_stamped(1);

    EXPECT_EQUAL(mmap(NULL, 0, READ_WRITE, ANONYMOUS, -1, 0), -EINVAL);
    EXPECT_EQUAL(mmap(page + 1, PAGE_SIZE, READ_WRITE, ANONYMOUS | MAP_FIXED, -1, 0), -EINVAL);
    EXPECT_EQUAL(mmap(NULL, PAGE_SIZE, READ_WRITE, MAP_ANONYMOUS, -1, 0), -EINVAL);
    EXPECT_EQUAL(mmap(NULL, 0xf0000000, READ_WRITE, ANONYMOUS, -1, 0), -ENOMEM);
    EXPECT_EQUAL(mmap(NULL, PAGE_SIZE, PROT_READ, MAP_PRIVATE, 999, 0), -EBADF);
    EXPECT_EQUAL(munmap(page + 1, PAGE_SIZE), -EINVAL);
    EXPECT_EQUAL(munmap(page, 0), -EINVAL);
    EXPECT_EQUAL(mprotect(page + 1, PAGE_SIZE, PROT_READ), -EINVAL);
    change(page, 0, 1, 1, 2);
}

FAULTLINE_CASE(bad_places)
{
    char *page = map_stamped(1);
    int fixed = ANONYMOUS | MAP_FIXED;

    EXPECT_EQUAL(mmap(page, 1, READ_WRITE, ANONYMOUS | MAP_FIXED_NOREPLACE, -1, 0), -EEXIST);
    EXPECT(is_error(mmap(NULL, PAGE_SIZE, READ_WRITE, fixed, -1, 0)));
    EXPECT(is_error(mmap((void *)KERNEL_BASE, PAGE_SIZE, READ_WRITE, fixed, -1, 0)));
    EXPECT_EQUAL(munmap((void *)KERNEL_BASE, PAGE_SIZE), -EINVAL);
    EXPECT_EQUAL(mprotect((void *)KERNEL_BASE, PAGE_SIZE, READ_WRITE), -ENOMEM);
    EXPECT_EQUAL(mprotect(UNMAPPED, PAGE_SIZE, PROT_READ), -ENOMEM);
    verify(page, 0, 1, 1);
}

static int count_regions(void)
{
    char text[2048];
    int length = must(syscall(SYS_INSPECT, VIEW_REGIONS, 0, text, sizeof text), "see the regions");
    int lines = 0;

    for (int i = 0; i < MIN(length, (int)sizeof text); i++)
        lines += text[i] == '\n';
    return lines;
}

FAULTLINE_CASE(merging)
{
    int before = count_regions();

    map_at(UNMAPPED, 2);
    map_at(UNMAPPED + PAGES(4), 2);
    EXPECT_EQUAL(count_regions(), before + 2);
    map_at(UNMAPPED + PAGES(2), 2);
    EXPECT_EQUAL(count_regions(), before + 1);
    mprotect(UNMAPPED + PAGES(1), PAGE_SIZE, PROT_READ);
    EXPECT_EQUAL(count_regions(), before + 3);
    mprotect(UNMAPPED + PAGES(1), PAGE_SIZE, READ_WRITE);
    EXPECT_EQUAL(count_regions(), before + 1);
    munmap(UNMAPPED, PAGES(6));
    EXPECT_EQUAL(count_regions(), before);
}

#define MODEL_PAGES 512

/* Where the highest run of that many free pages starts, or -1. */
static int highest_free(const bool *used, int pages)
{
    for (int page = MODEL_PAGES - 1, run = 0; page >= 0; page--) {
        run = used[page] ? 0 : run + 1;
        if (run == pages)
            return page;
    }
    return -1;
}

FAULTLINE_CASE(each_mapping_takes_the_highest_gap)
{
    static bool used[MODEL_PAGES];
    char *start = map_pages(MODEL_PAGES);
    uint64_t seed = 1;

    munmap(start, PAGES(MODEL_PAGES));
    for (int round = 0; round < 3000; round++) {
        int pages = 1 + random_below(&seed, 8), first = highest_free(used, pages);
        bool adding = first >= 0 && random_below(&seed, 2);

        if (adding) {
            EXPECT_EQUAL(mmap(NULL, PAGES(pages), round % 4, ANONYMOUS, -1, 0),
                         start + PAGES(first));
        } else {
            first = random_below(&seed, MODEL_PAGES - pages + 1);
            EXPECT_EQUAL(munmap(start + PAGES(first), PAGES(pages)), 0);
        }
        memset(used + first, adding, pages);
    }
}

FAULTLINE_CASE(protect_stops_at_a_hole)
{
    char *start = map_stamped(3);

    munmap(start + PAGE_SIZE, PAGE_SIZE);
    EXPECT_EQUAL(mprotect(start, PAGES(3), PROT_READ), -ENOMEM);
    EXPECT(!can_write(start) && can_write(start + PAGES(2)));
}
