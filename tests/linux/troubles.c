/* troubles CASE N: a file of N pages when room runs out or the disk fails; and what we lack. */
#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier): for Linux's own calls
#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <sys/shm.h>

#include "tests/linux/cases.h"

static int file;

/* Returns how many pages it wrote. Each holds its own number. */
static int fill(int pages)
{
    static int page[PAGE_SIZE / sizeof(int)];

    file = open("data", O_RDWR | O_CREAT | O_TRUNC, 0600);
    for (page[0] = 0; page[0] < pages && write(file, page, PAGE_SIZE) == PAGE_SIZE;)
        page[0]++;
    return page[0];
}

static volatile int *map_file(int pages)
{
    return mmap(NULL, pages * PAGE_SIZE, READ_WRITE, MAP_SHARED, file, 0);
}

static int number_in(int page)
{
    int number;

    return pread(file, &number, sizeof number, page * PAGE_SIZE) == sizeof number ? number : -errno;
}

/* Twice, since removing a file gives its room back. Gives the pages that fitted. */
static long long no_room(int pages)
{
    int fitted = fill(pages);

    insist(fitted < pages && errno == ENOSPC, "the write that found no room");
    for (int page = 0; page < fitted; page++)
        insist(number_in(page) == page, "a page");
    insist(close(file) == 0 && unlink("data") == 0 && fill(pages) > fitted * 3 / 4,
           "the second file");
    return fitted;
}

/* The pages that posix_fallocate has given can be written when all other room is gone. */
static long long room_in_advance(int pages)
{
    int kept = open("kept", O_RDWR | O_CREAT, 0600);

    insist(posix_fallocate(kept, 0, 100 * pages * PAGE_SIZE) == ENOSPC &&
               lseek(kept, 0, SEEK_END) == 0,
           "too much");
    insist(posix_fallocate(kept, 0, pages * PAGE_SIZE) == 0, "posix_fallocate");

    int fitted = fill(100 * pages);
    for (int page = 0; page < pages; page++)
        insist(pwrite(kept, &page, sizeof page, page * PAGE_SIZE) == sizeof page, "pwrite");
    return fitted;
}

/* Writes every page once, and then only reads them. */
static long long reread(int pages)
{
    insist(fill(pages) == pages, "write");

    volatile int *start = map_file(pages);
    for (int pass = 0; pass < 4; pass++)
        for (int page = 0; page < pages; page++)
            insist((pass % 2 ? number_in(page) : start[page * 1024]) == page, "a page");
    return 0;
}

/* Gives how many pages are lost. Each must give EIO to read, and SIGBUS to a mapping. */
static long long lost(int pages)
{
    int count = 0, status;

    insist(fill(pages) == pages, "write");

    volatile int *start = map_file(pages);
    for (int page = 0; page < pages; page++) {
        if (number_in(page) == page)
            continue;
        count++;
        insist(number_in(page) == -EIO, "read");
        if (fork() == 0)
            _exit(start[page * 1024]);
        insist(wait(&status) > 0 && WTERMSIG(status) == SIGBUS, "the mapping");
    }
    return count;
}

static void *work(void *nothing)
{
    return nothing;
}

/* Gives how many of four things failed. With N, it then waits for ever. */
static long long lacking(int endless)
{
    pthread_t thread;
    int failed =
        (pthread_create(&thread, NULL, work, NULL) != 0) + (shmget(1, 1, IPC_CREAT) < 0) +
        (mmap(NULL, 1, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS | MAP_HUGETLB, -1, 0) == MAP_FAILED) +
        (open("/proc/self/a\tb\nexit\t9", O_RDONLY) < 0);

    if (endless)
        pause();
    return failed;
}

/* With N, it ends as a crash does, with no flush. */
static long long talk(int crash)
{
    printf("terminal: %d\n", isatty(1));
    if (crash)
        _exit(0);
    return 0;
}

int main(int count, char **words)
{
    static const struct named_case cases[] = {
        {"no-room", no_room},
        {"in-advance", room_in_advance},
        {"reread", reread},
        {"lost", lost},
        {"lacking", lacking},
        {"talk", talk},
        {0},
    };

    return run_case(cases, count, words);
}
