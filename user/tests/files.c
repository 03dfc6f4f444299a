/* files CASE: private mappings of a file, which is this program's own. */
#include "user/runtime/cases.h"

#define FILE_PAGES 3 /* far fewer than the file has */

/* Linux has the first name for it, and Faultline the second. */
static int open_self(void)
{
    int file = open("/proc/self/exe");

    return file >= 0 ? file : must(open("/bin/files"), "open /bin/files");
}

static char *map_file(int file, uint32_t first, uint32_t count, int protection)
{
    return (char *)must((int)mmap(NULL, PAGES(count), protection, MAP_PRIVATE, file, first), "map");
}

/* Whether `page` has what read() finds in that page of the file, and zeros past its end. */
static bool matches(const char *page, int file, uint32_t number)
{
    char expected[PAGE_SIZE] = "";

    must(syscall(SYS_LSEEK, file, PAGES(number), SEEK_SET), "seek");
    EXPECT(read_all(file, expected, PAGE_SIZE) > 0);
    return memcmp(page, expected, PAGE_SIZE) == 0;
}

CASE(whole)
{
    int file = open_self(), mapped = open_self();
    uint32_t pages = pages_for(syscall(SYS_LSEEK, file, 0, SEEK_END));
    char *start = map_file(mapped, 0, pages, PROT_READ);

    close(mapped); /* a mapping outlives its descriptor */
    for (int round = 0; round < 2; round++) {
        for (uint32_t page = 0; page < pages; page++)
            EXPECT(matches(start + PAGES(page), file, page));
        crowd_out();
    }
    EXPECT(!can_write(start));
}

CASE(split_keeps_offsets)
{
    int file = open_self();
    char *start = map_file(file, 1, FILE_PAGES, PROT_READ);

    munmap(start + PAGES(1), PAGE_SIZE);
    EXPECT_EQUAL(
        mremap(start + PAGES(2), PAGE_SIZE, PAGE_SIZE, MREMAP_MAYMOVE | MREMAP_FIXED, UNMAPPED),
        UNMAPPED);
    EXPECT(matches(start, file, 1) && matches(UNMAPPED, file, 3));
}

/* Neighbours from one file are one region only if their offsets follow on. */
CASE(neighbours)
{
    int file = open_self();

    for (uint32_t page = 0; page < FILE_PAGES; page++)
        EXPECT(!is_error(
            mmap(UNMAPPED - PAGES(page), 1, PROT_READ, MAP_PRIVATE | MAP_FIXED, file, page)));
    for (uint32_t page = 0; page < FILE_PAGES; page++)
        EXPECT(matches(UNMAPPED - PAGES(page), file, page));
}

/* The first page is also the running program's text, and may well be the same frame. */
CASE(writes_are_private)
{
    int file = open_self();
    char *changed = map_file(file, 0, 1, READ_WRITE), *other = map_file(file, 0, 1, READ_WRITE);

    EXPECT(matches(changed, file, 0) && matches(other, file, 0));
    memset(changed, 0xcc, PAGE_SIZE);
    for (int round = 0; round < 2; round++) {
        EXPECT(matches(other, file, 0));
        EXPECT(changed[0] == '\xcc' && changed[PAGE_SIZE - 1] == '\xcc');
        crowd_out();
    }
    EXPECT_EQUAL(madvise(changed, PAGE_SIZE, MADV_DONTNEED), 0);
    EXPECT(matches(changed, file, 0));
}

CASE(read_into_own_mapping)
{
    int file = open_self();
    char *start = map_file(file, 1, 2, READ_WRITE);

    EXPECT_EQUAL(read_all(file, start, PAGES(2)), PAGES(2));
    crowd_out();
    EXPECT(matches(start, file, 0) && matches(start + PAGE_SIZE, file, 1));
}

CASE(no_shared_writes)
{
    EXPECT(is_error(mmap(NULL, PAGE_SIZE, READ_WRITE, MAP_SHARED, open_self(), 0)));
    EXPECT_EQUAL(write(open_self(), "x", 1), -EBADF);
}

CASE(shared_stays_read_only)
{
    int file = open_self();
    char *start = map_file(file, 0, 2, PROT_READ), *shared = start + PAGE_SIZE;

    EXPECT_EQUAL(mmap(shared, PAGE_SIZE, PROT_READ, MAP_SHARED | MAP_FIXED, file, 1), shared);
    EXPECT_EQUAL(mprotect(shared, PAGE_SIZE, READ_WRITE), -EACCES);
    EXPECT_EQUAL(mprotect(start, PAGE_SIZE, READ_WRITE), 0);
    EXPECT(can_write(start) && !can_write(shared));
}
