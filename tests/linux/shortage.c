/* shortage CASE PAGES: programs that nearly run out of something, and must not be ended. */
#include <fcntl.h>
#include <sys/resource.h>

#include "tests/linux/cases.h"

#define TABLE_PAGES 1024

/* Leaves the kernel no memory but its reserve, then needs a mapping and a request for each page. */
static long long use_up_the_kernel(int pages)
{
    char *large = map(pages, READ_WRITE, -1);

    for (int page = 0; page < pages; page += TABLE_PAGES / 2)
        write_pages(large + page * PAGE_SIZE, 1);
    write_pages(large + (pages - 1) * PAGE_SIZE, 1);

    /* Each child copies a page table for every stretch that is left, so they come ever smaller. */
    char *sparse = map(256 * TABLE_PAGES, READ_WRITE, -1);
    for (int table = 0; table < 256; table++)
        write_pages(sparse + table * TABLE_PAGES * PAGE_SIZE, 1);
    for (int tables = 128, child;; tables /= 2) {
        while ((child = fork()) > 0)
            ;
        if (child == 0)
            pause();
        if (tables == 0)
            break;
        munmap(sparse + tables * TABLE_PAGES * PAGE_SIZE, (size_t)tables * TABLE_PAGES * PAGE_SIZE);
    }
    write_pages(large, pages);
    return madvise(large, (size_t)pages * PAGE_SIZE, MADV_PAGEOUT);
}

/* Under scope=local, the only page of the global pool is one that two processes copy, while their
 * own pools are full of clean pages. Returns how many of the two live. */
static long long copy_an_orphaned_page(int pages)
{
    int survivors[2];
    char answers[3];

    insist(pipe(survivors) == 0, "pipe");
    if (fork() == 0) {
        char *clean = map(pages, READ_WRITE, open("/shortage", O_RDONLY));
        char *orphaned = map(1, READ_WRITE, -1);

        write_pages(orphaned, 1);
        if (fork() > 0)
            _exit(0);
        insist(fork() >= 0, "fork");
        read_pages(clean, pages);
        read_pages(clean, pages);
        write_pages(orphaned, 1);
        read_pages(clean, pages);
        _exit(write(survivors[1], "!", 1) != 1);
    }
    close(survivors[1]);
    return (long long)fread(answers, 1, sizeof answers, fdopen(survivors[0], "r"));
}

static long pages_read(void)
{
    struct rusage usage;

    getrusage(RUSAGE_SELF, &usage);
    return usage.ru_majflt;
}

/* Returns the faults of a loop that fits in memory, once swap is full. */
static long long loop_after_filling(int pages)
{
    char *start = map(pages, READ_WRITE, -1);

    write_pages(start, pages);

    long before = pages_read();
    for (int round = 0; round < 50; round++)
        write_pages(start, 40);
    return pages_read() - before;
}

/* Sixty pages come back from swap and are locked. The others need the slots of those. */
static long long lock_what_has_slots(int pages)
{
    char *locked = map(60, READ_WRITE, -1), *others = map(pages, READ_WRITE, -1);

    write_pages(locked, 60);
    insist(madvise(locked, 60 * PAGE_SIZE, MADV_PAGEOUT) == 0, "madvise");
    insist(mlock(locked, 60 * PAGE_SIZE) == 0, "mlock");
    write_pages(others, pages);
    insist(munlock(locked, 60 * PAGE_SIZE) == 0, "munlock");
    return read_pages(others, pages) + read_pages(locked, 60);
}

int main(int count, char **words)
{
    static const struct named_case cases[] = {
        {"reserve", use_up_the_kernel},
        {"orphan", copy_an_orphaned_page},
        {"loop", loop_after_filling},
        {"locked", lock_what_has_slots},
        {0},
    };

    return run_case(cases, count, words);
}
