/* costs CASE N: how many instructions something takes, among N regions, sharers, names, locks or
 * waiters, or for a sleep of N seconds. Under the virtual clock, the time-stamp counter counts the
 * kernel's too. */
#include "tests/linux/cases.h"

#include <dirent.h>
#include <fcntl.h>
#include <poll.h>
#include <semaphore.h>
#include <sys/stat.h>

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

static const char *name_of(int number)
{
    static char name[32];

    snprintf(name, sizeof name, "/tmp/%05d", number);
    return name;
}

static long long use_names(int files)
{
    struct stat status;
    int listed = 0;

    insist(files > 0, "N");
    lap();
    for (int i = 0; i < files; i++)
        insist(close(creat(name_of(i), 0600)) == 0, "creat");
    for (DIR *folder = opendir("/tmp"); folder && readdir(folder);)
        listed++;
    for (int i = 0; i < files; i++)
        insist(listed == files && stat(name_of(i), &status) == 0 && unlink(name_of(i)) == 0,
               "unlink");
    return lap() / files;
}

static void lock_byte(int file, int type, int byte)
{
    insist(fcntl(file, F_SETLKW, &(struct flock){(short)type, SEEK_SET, byte, 1}) == 0, "fcntl");
}

static long long use_locks(int locks)
{
    int file = open("locked", O_RDWR | O_CREAT, 0600);

    insist(locks > 0, "N");
    lap();
    for (int i = 0; i < locks; i++)
        lock_byte(file, i % 2 ? F_RDLCK : F_WRLCK, 2 * i);
    for (int i = 0; i < locks; i++)
        lock_byte(file, F_UNLCK, 2 * i);
    return lap() / locks;
}

/* Each child waits for ever in its own way. None of them should feel what the parent then does with
 * a pipe, a semaphore, a lock and the clock. One reader of the pipe answers each time. */
static long long wake_one(int waiters)
{
    sem_t *semaphores = mmap(NULL, PAGE_SIZE, READ_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    int file = open("locked", O_RDWR | O_CREAT, 0600), work[2], quiet[2];
    char token = 0;

    insist(!pipe(work) && !pipe(quiet) && !sem_init(semaphores, 1, 0) &&
               !sem_init(semaphores + 1, 1, 0),
           "pipe");
    lock_byte(file, F_WRLCK, 0);
    for (int i = 0; i < waiters; i++) {
        if (fork() != 0)
            continue;
        while (i % 5 == 0 && read(work[0], &token, 1) == 1)
            sem_post(semaphores);
        if (i % 5 == 1)
            lock_byte(file, F_WRLCK, 0);
        _exit(i % 5 == 2   ? sem_wait(semaphores + 1)
              : i % 5 == 3 ? poll(&(struct pollfd){quiet[0], POLLIN}, 1, -1)
                           : (int)sleep(1000));
    }
    sleep(10);
    for (int round = 0; round < 200; round++) {
        if (round == 100) /* every reader has its pages by now */
            lap();
        insist(write(work[1], &token, 1) == 1 && sem_wait(semaphores) == 0, "write");
        lock_byte(file, round % 2 ? F_UNLCK : F_WRLCK, 2);
        usleep(10);
    }
    return lap() / 100;
}

int main(int count, char **words)
{
    static const struct named_case cases[] = {
        {"mprotect", protect},
        {"fault", fault},
        {"mmap", map_past_holes},
        {"exit", leave},
        {"sleep", rest},
        {"lengthen", lengthen},
        {"shorten", shorten},
        {"names", use_names},
        {"locks", use_locks},
        {"wake", wake_one},
        {0},
    };

    return run_case(cases, count, words);
}
