/* costs CASE N: how many instructions something takes, among N regions or sharers, or for a sleep
 * of N seconds. Under the virtual clock, the time-stamp counter counts the kernel's too. */
#include "tests/linux/cases.h"

#define SHARED_PAGES 200

static long long stamp;

static long long lap(void)
{
    long long before = stamp;

    stamp = (long long)__builtin_ia32_rdtsc();
    return stamp - before;
}

/* Makes that many writable pages, each a region between two that are not. */
static char *make_regions(int count)
{
    insist(count > 0, "N");

    char *start = map(2 * count, PROT_NONE, -1);
    lap();
    for (int i = 0; i < count; i++)
        insist(mprotect(start + 2 * i * PAGE_SIZE, PAGE_SIZE, READ_WRITE) == 0, "mprotect");
    return start;
}

static long long protect(int regions)
{
    make_regions(regions);
    return lap() / regions;
}

static long long fault(int regions)
{
    char *start = make_regions(regions);

    lap();
    for (int i = 0; i < regions; i++)
        write_pages(start + 2 * i * PAGE_SIZE, 1);
    return lap() / regions;
}

/* The holes between the regions are all too small for what is mapped. */
static long long map_past_holes(int regions)
{
    char *start = make_regions(regions);

    for (int i = 0; i < regions; i++)
        munmap(start + 2 * i * PAGE_SIZE, PAGE_SIZE);
    lap();
    for (int i = 0; i < 100; i++)
        munmap(map(2, READ_WRITE, -1), 2 * PAGE_SIZE);
    return lap() / 100;
}

/* A file whose every page is a region is made longer, or shorter, a page at a time. */
static long long resize(int pages, int shrink)
{
    int file = fileno(tmpfile());

    lap();
    for (int i = 0; i < pages; i++) {
        insist(ftruncate(file, (i + 1) * PAGE_SIZE) == 0, "ftruncate");
        write_pages(mmap(NULL, PAGE_SIZE, READ_WRITE, MAP_SHARED, file, i * PAGE_SIZE), 1);
    }

    long long growing = lap();
    for (int i = pages; i-- > 0;)
        insist(ftruncate(file, i * PAGE_SIZE) == 0, "ftruncate");
    return (shrink ? lap() : growing) / pages;
}

static long long lengthen(int pages)
{
    return resize(pages, 0);
}

static long long shorten(int pages)
{
    return resize(pages, 1);
}

static long long leave(int sharers)
{
    int gate[2];
    char token;

    write_pages(map(SHARED_PAGES, READ_WRITE, -1), SHARED_PAGES);
    insist(sharers > 0 && pipe(gate) == 0, "pipe");
    for (int i = 0; i < sharers; i++) {
        int child = fork();

        insist(child >= 0, "fork");
        if (child == 0)
            _exit(close(gate[1]) || read(gate[0], &token, 1));
    }
    sleep(5);
    lap();
    close(gate[1]);
    wait_for_all();
    return lap() / sharers;
}

/* The least of three, since a host's interrupt would weigh much in so short a count. */
static long long rest(int seconds)
{
    long long least = -1;

    write_pages(map(500, READ_WRITE, -1), 500);
    for (int i = 0; i < 3; i++) {
        lap();
        sleep(seconds);

        long long cost = lap();
        least = least < 0 || cost < least ? cost : least;
    }
    return least;
}

int main(int count, char **words)
{
    static const struct named_case cases[] = {
        {"mprotect", protect}, {"fault", fault},       {"mmap", map_past_holes}, {"exit", leave},
        {"sleep", rest},       {"lengthen", lengthen}, {"shorten", shorten},     {0},
    };

    return run_case(cases, count, words);
}
