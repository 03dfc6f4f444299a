/* habits CASE N: programs with one habit each, which the pager or a replay must allow for. */
#include <fcntl.h>
#include <signal.h>
#include <sys/time.h>
#include <time.h>

#include "tests/linux/cases.h"

static long long square_a_matrix(int side)
{
    double *cells = (double *)map(2 * side * side / 512 + 1, READ_WRITE, -1);
    double *product = cells + side * side;

    for (int i = 0; i < side * side; i++)
        cells[i] = i % 3;
    for (int i = 0; i < side * side; i++)
        for (int k = 0; k < side; k++)
            product[i] += cells[i / side * side + k] * cells[k * side + i % side];
    return (long long)product[side];
}

/* Frees pages while their writes are under way, and sleeps. */
static long long come_and_go(int pages)
{
    for (int round = 0; round < 8; round++) {
        char *start = map(pages, READ_WRITE, -1);

        write_pages(start, pages);
        usleep(round * 9000);
        write_pages(start, pages / 2);
        munmap(start, (size_t)pages * PAGE_SIZE);
    }
    return 0;
}

static long long children_read(int pages)
{
    char *start = map(pages, READ_WRITE, -1);

    write_pages(start, pages);
    for (int child = 0; child < 4; child++) {
        if (fork() == 0)
            _exit(read_pages(start, pages) != pages);
        wait_for_all();
    }
    return 0;
}

static long long two_in_phases(int pages)
{
    char *start = map(4 * pages, READ_WRITE, -1);
    int child = fork();

    for (int round = 0; round < 120; round++)
        write_pages(start + round / 30 * pages * PAGE_SIZE, pages);
    if (child == 0)
        _exit(0);
    wait_for_all();
    return 0;
}

static long long page_itself_out(int pages)
{
    char *start = map(pages, READ_WRITE, -1);

    for (int round = 0; round < 3; round++) {
        write_pages(start, pages);
        madvise(start, (size_t)pages * PAGE_SIZE, MADV_PAGEOUT);
    }
    return 0;
}

static long long map_twice(int pages)
{
    int file = open("/habits", O_RDONLY);
    const char *first = map(64, PROT_READ, file), *second = map(64, PROT_READ, file);

    return read_pages(first, pages) - read_pages(second, pages);
}

static long long lock_some(int pages)
{
    insist(mlock(map(4, READ_WRITE, -1), 4 * PAGE_SIZE) == 0, "mlock");
    return come_and_go(pages);
}

static long long work_until_a_time(int pages)
{
    char *start = map(pages, READ_WRITE, -1);

    while (time(NULL) < 3)
        for (int i = 0; i < 3; i++, usleep(100000))
            write_pages(start, pages);
    return 0;
}

/* Two processes write lines whose second half has to come back from the disk. */
static long long write_lines(int count)
{
    char *pages = map(2, READ_WRITE, -1), *line = pages + PAGE_SIZE - 2;
    int child = fork();

    memset(line, child ? 'a' : 'b', 4);
    line[4] = '\n';
    for (int i = 0; i < count; i++) {
        madvise(pages + PAGE_SIZE, PAGE_SIZE, MADV_PAGEOUT);
        insist(write(STDOUT_FILENO, line, 5) == 5, "write");
    }
    if (child == 0)
        _exit(0);
    wait_for_all();
    return 0;
}

/* Its old pages stay unlocked, and it goes from one to another. */
static long long lock_the_future(int pages)
{
    volatile char *start = map(pages, READ_WRITE, -1);

    insist(mlockall(MCL_FUTURE) == 0, "mlockall");
    for (int i = 0; i < 50 * pages; i++)
        start[i % pages * PAGE_SIZE]++;
    return start[0];
}

static volatile sig_atomic_t has_rung;

static void ring(int number)
{
    has_rung = 1;
}

/* Counts until a timer of its own running time rings. The early calls upset the kernel's alarm. */
static long long count_until_rung(int milliseconds)
{
    struct itimerval timer = {.it_value = {0, milliseconds * 1000}};
    long long count = 0;

    signal(SIGVTALRM, ring);
    insist(setitimer(ITIMER_VIRTUAL, &timer, NULL) == 0, "setitimer");
    for (; !has_rung; count++)
        if (count < 10)
            getppid();
    return count;
}

int main(int count, char **words)
{
    static const struct named_case cases[] = {
        {"matrix", square_a_matrix}, {"churn", come_and_go},       {"readers", children_read},
        {"phases", two_in_phases},   {"pageout", page_itself_out}, {"twice", map_twice},
        {"lock", lock_some},         {"clock", work_until_a_time}, {"lines", write_lines},
        {"future", lock_the_future}, {"timer", count_until_rung},  {0},
    };

    return run_case(cases, count, words);
}
