/* pressure CASE NUMBER: files, timers and forks that press on the pager. Each case prints 1 if the
 * right processes live and get their work done. */
#define _GNU_SOURCE
#define _FILE_OFFSET_BITS 64
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/time.h>

#include "tests/linux/cases.h"

#define TABLE_SPAN (1024 * PAGE_SIZE)

static char *share(int file, int pages, off_t offset)
{
    return mmap(NULL, (size_t)pages * PAGE_SIZE, READ_WRITE,
                MAP_SHARED | (file < 0 ? MAP_ANONYMOUS : 0), file, offset);
}

/* No page is resident so many MiB into a file of one byte, whatever else memory holds. */
static long long look_far_past_the_end(int mebibytes)
{
    static unsigned char resident[4096];
    int file = memfd_create("far", 0);
    char *other = map(1024, READ_WRITE, -1);

    insist(write(file, "x", 1) == 1, "write");
    memset(other, 0x22, 1024 * PAGE_SIZE);

    char *far = share(file, sizeof resident, (off_t)mebibytes << 20);
    insist(mincore(far, sizeof resident * PAGE_SIZE, resident) == 0, "mincore");
    insist(msync(far, sizeof resident * PAGE_SIZE, MS_SYNC) == 0, "msync");
    return !memchr(resident, 1, sizeof resident);
}

static char *handlers_pages;

static void touch_many_pages(int signal)
{
    write_pages(handlers_pages, 10);
}

/* Each handler pages for longer than the timer's period, and evicts all the loop's pages. */
static long long work_under_a_timer(int microseconds)
{
    struct timeval period = {0, microseconds};
    char *pages = map(10, READ_WRITE, -1);

    handlers_pages = map(10, READ_WRITE, -1);
    signal(SIGALRM, touch_many_pages);
    setitimer(ITIMER_REAL, &(struct itimerval){period, period}, NULL);
    write_pages(pages, 10);
    signal(SIGALRM, SIG_IGN);
    return read_pages(pages, 10) == 10 && handlers_pages[0];
}

static void fill_by_writing(int file)
{
    static char page[PAGE_SIZE];

    while (write(file, page, PAGE_SIZE) > 0)
        continue;
    insist(errno == ENOSPC, "write");
}

/* The child has few pages but for its nameless file. The parent then wants more than is left. */
static long long outlive_a_nameless_file(int is_mapped)
{
    int full[2], status;
    char token;

    insist(pipe(full) == 0, "pipe");
    if (fork() == 0) {
        int file = memfd_create("hoard", 0);

        if (is_mapped) {
            insist(ftruncate(file, 400 * PAGE_SIZE) == 0, "ftruncate");
            write_pages(share(file, 400, 0), 400);
        } else {
            fill_by_writing(file);
        }
        insist(write(full[1], "!", 1) == 1, "write");
        pause();
    }
    insist(read(full[0], &token, 1) == 1, "read");
    write_pages(map(200, READ_WRITE, -1), 200);
    return wait(&status) > 0 && WTERMSIG(status) == SIGKILL;
}

/* With no swap, memory is full of clean pages. A file can have most of their frames. */
static long long write_over_clean_pages(int frames)
{
    int file = memfd_create("room", 0);

    read_pages(map(2 * frames, PROT_READ, -1), 2 * frames);
    fill_by_writing(file);
    return lseek(file, 0, SEEK_CUR) / PAGE_SIZE > frames / 2;
}

static int write_a_sparse_file(void)
{
    int file = memfd_create("sparse", 0), table = 0;

    while (table < 500 && pwrite(file, "x", 1, (off_t)table * TABLE_SPAN) == 1)
        table++;
    return table == 500;
}

static int touch_a_shared_page(void)
{
    char *page = share(-1, 1, 0);

    return page != MAP_FAILED && ++*page;
}

static int fork_a_sleeper(void)
{
    int child = fork();

    if (child == 0)
        pause();
    return child > 0;
}

/* Takes the kernel's memory until a call refuses. New page tables must still be there. */
static long long touch_after_refusal(int way)
{
    int (*const take[])(void) = {write_a_sparse_file, touch_a_shared_page, fork_a_sleeper};
    char *sparse = map(150 * 1024, READ_WRITE, -1);

    for (int table = 0; table < 50; table++)
        write_pages(sparse + table * TABLE_SPAN, 1);
    while (take[way]())
        continue;
    insist(errno == (way ? ENOMEM : ENOSPC), "the refusal");
    for (int table = 50; table < 150; table++)
        write_pages(sparse + table * TABLE_SPAN, 1);
    return 1;
}

int main(int count, char **words)
{
    static const struct named_case cases[] = {
        {"far", look_far_past_the_end},        {"timer", work_under_a_timer},
        {"nameless", outlive_a_nameless_file}, {"clean", write_over_clean_pages},
        {"refusal", touch_after_refusal},      {0},
    };

    return run_case(cases, count, words);
}
