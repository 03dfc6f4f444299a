/* A hog's pages lie far into its file, and each has a stamp of its own. */
#include "user/tests/stress/hogs.h"

#include "user/runtime/cases.h"
#include "user/tests/stress/sharing.h"

#define FIRST_PAGE 0x70000
#define MOST_PAGES 0x8000

static _Noreturn void fill(char *start, volatile uint32_t *count)
{
    EXPECT(!is_error(start));
    for (uint32_t page = 0; page < MOST_PAGES; *count = ++page)
        page_change(start + PAGES(page), page, 0, 1);
    fail("a hog was never killed: give it less swap");
}

void hog_by_mapping(int file)
{
    EXPECT_EQUAL(syscall(SYS_FTRUNCATE, file, PAGES(FIRST_PAGE + MOST_PAGES)), 0);
    fill(mmap(NULL, PAGES(MOST_PAGES), READ_WRITE, MAP_SHARED, file, FIRST_PAGE), &(uint32_t){0});
}

/* It also reads pages of zeros. Those are clean, so they are no reason to refuse a write. */
void hog_by_writing(int file, volatile uint32_t *more_pages)
{
    char *buffer = map_pages(1), *zeros = map_pages(MOST_PAGES);
    uint32_t written = 0;

    for (; written < MOST_PAGES; written++) {
        verify(zeros, written, 1, 0);
        memset(buffer, 0, PAGE_SIZE);
        page_change(buffer, written, 0, 1);

        int result = pwrite(file, buffer, PAGE_SIZE, PAGES(FIRST_PAGE + written));
        if (result == -ENOSPC)
            break;
        expect_whole_page(result);
    }
    for (uint32_t page = 0; page < written; page += 1 + written / 8) {
        expect_whole_page(pread(file, buffer, PAGE_SIZE, PAGES(FIRST_PAGE + page)));
        page_check(buffer, page, 1);
    }
    fill(zeros, more_pages);
}
