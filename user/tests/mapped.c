/* mapped CASE: files that are mapped and changed. The counts are exact in 32 or 64 frames, under
 * clock, with the default mechanisms. */
#include "user/runtime/cases.h"

#define FILE_PAGES 6

static struct counters before;

static void start_counting(void)
{
    before = read_counters(COUNTERS_SYSTEM);
}

#define RISE(counter) ((uint32_t)(read_counters(COUNTERS_SYSTEM).counter - before.counter))

static void evict_all(void)
{
    munmap(map_stamped(3 * MORE_THAN_FITS), PAGES(3 * MORE_THAN_FITS));
}

/* Its pages have version 1, and are on the disk. */
static int new_file(void)
{
    int file = must(create("data", O_RDWR), "create a file");
    char *pages = map_stamped(FILE_PAGES);

    write_all(file, pages, PAGES(FILE_PAGES));
    munmap(pages, PAGES(FILE_PAGES));
    evict_all();
    start_counting();
    return file;
}

static char *view(int file, int sharing)
{
    char *start = mmap(NULL, PAGES(FILE_PAGES), READ_WRITE, sharing, file, 0);

    EXPECT(!is_error(start));
    return start;
}

/* What read() finds there. */
static void verify_file(int file, uint32_t first, uint32_t count, version_t version)
{
    static char page[PAGE_SIZE];

    for (uint32_t number = first; number < first + count; number++) {
        EXPECT_EQUAL(pread(file, page, PAGE_SIZE, PAGES(number)), PAGE_SIZE);
        page_check(page, number, version);
    }
}

static void sync_pages(char *start, uint32_t first, uint32_t count)
{
    EXPECT_EQUAL(syscall(SYS_MSYNC, start + PAGES(first), PAGES(count), MS_SYNC), 0);
}

/* ---- Finding and loading ---- */

FAULTLINE_CASE(loaded_once)
{
    int file = new_file();

    verify(view(file, MAP_SHARED), 0, FILE_PAGES, 1);
    verify(view(file, MAP_PRIVATE), 0, FILE_PAGES, 1);
    EXPECT_EQUAL(ending(SPAWN(verify(view(file, MAP_SHARED), 0, FILE_PAGES, 1))), 0);
    EXPECT_EQUAL(RISE(shared_page_ins), FILE_PAGES);
}

FAULTLINE_CASE(at_an_offset)
{
    char *page = mmap(NULL, PAGES(2), PROT_READ, MAP_SHARED, new_file(), 3);

    page_check(page + PAGE_SIZE, 4, 1);
    page_check(page, 3, 1);
}

/* ---- Shared and private writes ---- */

FAULTLINE_CASE(shared_write)
{
    int file = new_file();
    char *mine = view(file, MAP_SHARED), *other = view(file, MAP_SHARED);

    verify(other, 0, 2, 1);
    change(mine, 0, FILE_PAGES, 1, 2);
    EXPECT_EQUAL(RISE(cow_copies), 0);
    verify(other, 0, FILE_PAGES, 2);
    EXPECT_EQUAL(ending(SPAWN(change(mine, 0, FILE_PAGES, 2, 3))), 0);
    verify(mine, 0, FILE_PAGES, 3);
    verify_file(file, 0, FILE_PAGES, 3);
}

FAULTLINE_CASE(private_write)
{
    int file = new_file();
    char *private = view(file, MAP_PRIVATE), *shared = view(file, MAP_SHARED);

    verify(private, 0, FILE_PAGES, 1);
    EXPECT_EQUAL(RISE(cow_copies), 0);
    change(private, 0, 2, 1, 7);
    verify_file(file, 0, FILE_PAGES, 1);
    change(shared, 0, FILE_PAGES, 1, 2);
    verify(private, 0, 2, 7);
    verify(private, 2, FILE_PAGES - 2, 2); /* it still sees the file where it has not written */
}

FAULTLINE_CASE(private_copy_evicted)
{
    int file = new_file();
    char *private = view(file, MAP_PRIVATE);

    change(private, 0, FILE_PAGES, 1, 7);
    evict_all();
    verify_file(file, 0, FILE_PAGES, 1);
    verify(private, 0, FILE_PAGES, 7);
    EXPECT_EQUAL(RISE(shared_page_outs), 0);
}

/* ---- Eviction ---- */

FAULTLINE_CASE(evicted)
{
    int file = new_file();
    char *mine = view(file, MAP_SHARED), *other = view(file, MAP_SHARED);

    for (version_t version = 1; version < 4; version++) {
        verify(other, 0, FILE_PAGES, version);
        change(mine, 0, FILE_PAGES, version, version + 1);
        evict_all();
    }
    EXPECT_EQUAL(ending(SPAWN(verify(other, 0, FILE_PAGES, 4))), 0);
    verify_file(file, 0, FILE_PAGES, 4);
}

FAULTLINE_CASE(evicted_clean)
{
    char *start = view(new_file(), MAP_SHARED);

    verify(start, 0, FILE_PAGES, 1);
    change(start, 0, 2, 1, 2);
    evict_all();
    EXPECT_EQUAL(RISE(shared_page_outs), 2);
    verify(start, 0, 2, 2);
    evict_all();
    EXPECT_EQUAL(RISE(shared_page_outs), 2);
}

/* ---- Unmapping ---- */

FAULTLINE_CASE(unmapped)
{
    int file = new_file();
    char *start = view(file, MAP_SHARED);

    verify(start, 0, FILE_PAGES, 1);
    change(start, 0, 4, 1, 2);
    munmap(start, PAGES(FILE_PAGES));
    evict_all();
    verify_file(file, 0, 4, 2);
    EXPECT_EQUAL(RISE(shared_page_outs), 4);
}

FAULTLINE_CASE(writer_exits)
{
    int file = new_file();
    char *start = view(file, MAP_SHARED);

    verify(start, 0, 2, 1);
    EXPECT_EQUAL(ending(SPAWN(change(start, 0, FILE_PAGES, 1, 2))), 0);
    evict_all();
    verify(start, 0, FILE_PAGES, 2);
}

/* ---- msync ---- */

FAULTLINE_CASE(synced)
{
    int file = new_file();
    char *start = view(file, MAP_SHARED);

    verify(start, 0, FILE_PAGES, 1);
    change(start, 1, 4, 1, 2);
    sync_pages(start, 0, 3);
    EXPECT_EQUAL(RISE(shared_page_outs), 2);
    sync_pages(start, 0, FILE_PAGES);
    EXPECT_EQUAL(RISE(shared_page_outs), 4);
    EXPECT_EQUAL(resident(start, FILE_PAGES), FILE_PAGES);
    change(start, 1, 1, 2, 3);
    evict_all();
    EXPECT_EQUAL(RISE(shared_page_outs), 5);
    verify_file(file, 1, 1, 3);
    verify_file(file, 2, 3, 2);
}

FAULTLINE_CASE(synced_for_others)
{
    int file = new_file();
    char *private = view(file, MAP_PRIVATE), *untouched = view(file, MAP_SHARED);

    change(view(file, MAP_SHARED), 0, 3, 1, 2);
    change(private, 4, 1, 1, 7);
    start_counting();
    sync_pages(private, 0, FILE_PAGES);
    EXPECT_EQUAL(RISE(page_outs), 0);
    sync_pages(untouched, 0, FILE_PAGES);
    EXPECT_EQUAL(RISE(shared_page_outs), 3);
    sync_pages(mmap(NULL, PAGE_SIZE, PROT_READ, MAP_SHARED | MAP_ANONYMOUS, -1, 0), 0, 1);
}

static uint32_t now_ms(void)
{
    struct timespec32 time = {0};

    must(syscall(SYS_CLOCK_GETTIME, 1, &time), "read the clock");
    return time.seconds * 1000 + time.nanoseconds / 1000000;
}

FAULTLINE_CASE(sync_waits)
{
    char *start = view(new_file(), MAP_SHARED);
    uint32_t disk_ms = 8;

    change(start, 0, FILE_PAGES, 1, 2);
    sync_pages(start, 0, 0); /* so that no fault on this code is timed */

    uint32_t began = now_ms();
    sync_pages(start, 0, FILE_PAGES);
    bool waited_for_the_disk = now_ms() - began >= disk_ms;
    EXPECT(waited_for_the_disk);
}
