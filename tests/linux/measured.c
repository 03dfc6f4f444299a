/* measured CASE: a program that measures itself, and locks or fills its pages. Run it in 1,024
 * frames. */
#include "tests/linux/checks.h"

#include <sched.h>
#include <sys/times.h>
#include <time.h>

/* In pages, from /proc/self/status. */
static long status_of(const char *name)
{
    static char text[PAGE_SIZE];
    int file = open("/proc/self/status", O_RDONLY);
    ssize_t length = read(file, text, sizeof text - 1);

    CHECK(length > 0 && close(file) == 0);
    text[length] = '\0';
    CHECK(strstr(text, name));
    return atol(strstr(text, name) + strlen(name) + 1) / 4;
}

static struct rusage usage_of(int who)
{
    struct rusage usage;

    CHECK(getrusage(who, &usage) == 0);
    return usage;
}

static int near(long found, long expected)
{
    return found >= expected && found < expected + 20;
}

FAULTLINE_CASE(sizes)
{
    FILE *statm = fopen("/proc/self/statm", "r");
    long size, resident, before = status_of("VmRSS"), mapped = status_of("VmSize");
    char *start = map(300, READ_WRITE, -1);

    write_pages(start, 200);
    CHECK(near(status_of("VmRSS"), before + 200) && status_of("VmSize") == mapped + 300);
    CHECK(statm && fscanf(statm, "%ld %ld", &size, &resident) == 2);
    CHECK(size == mapped + 300 && near(resident, before + 200));
    CHECK(madvise(start, PAGES(50), MADV_PAGEOUT) == 0 && status_of("VmSwap") == 50);
    munmap(start, PAGES(300));
    CHECK(fflush(statm) == 0 && fseek(statm, 0, SEEK_SET) == 0);
    CHECK(fscanf(statm, "%ld", &size) == 1 && size == mapped &&
          status_of("VmPeak") == mapped + 300);
    CHECK(near(usage_of(RUSAGE_SELF).ru_maxrss / 4, before + 200) &&
          near(status_of("VmHWM"), before + 200));
    CHECK(IN_CHILD(write_pages(map(500, READ_WRITE, -1), 500)) == 0);
    CHECK(usage_of(RUSAGE_CHILDREN).ru_maxrss / 4 > 500);
}

FAULTLINE_CASE(maps)
{
    char *start = map_shared(2, new_file("/tmp/some data", PAGE_SIZE)), line[200], wanted[60];
    int found = 0;

    for (int i = 0; i < 300; i++) /* more than a page of text */
        map(1, i % 2 ? PROT_READ : PROT_NONE, -1);
    snprintf(line, sizeof line, "/proc/%d/maps", getpid());
    snprintf(wanted, sizeof wanted, "%08x-%08x rw-s 00000000", (unsigned)start,
             (unsigned)start + PAGES(2));
    for (FILE *maps = fopen(line, "r"); maps && fgets(line, sizeof line, maps);)
        found += (strstr(line, wanted) && strstr(line, " /tmp/some data\n")) ||
                 strstr(line, "[heap]\n") || strstr(line, "[stack]\n");
    CHECK(found == 3);
}

FAULTLINE_CASE(populating)
{
    int file = new_file("data", PAGES(64));
    int flags[] = {MAP_PRIVATE | MAP_ANONYMOUS, MAP_SHARED | MAP_ANONYMOUS, MAP_SHARED,
                   MAP_PRIVATE};

    for (int i = 0; i < 4; i++) {
        char *start =
            mmap(NULL, PAGES(64), READ_WRITE, flags[i] | MAP_POPULATE, i < 2 ? -1 : file, 0);
        long before = usage_of(RUSAGE_SELF).ru_minflt;

        write_pages(start, 64);
        CHECK(usage_of(RUSAGE_SELF).ru_minflt - before < 3);
    }
}

FAULTLINE_CASE(locking)
{
    char *start =
        mmap(NULL, PAGES(10), READ_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_LOCKED, -1, 0);

    CHECK(status_of("VmLck") == 10);
    start = mremap(start, PAGES(10), PAGES(30), MREMAP_MAYMOVE);
    CHECK(status_of("VmLck") == 30);
    FAILS(mremap(start, PAGES(30), PAGES(900), MREMAP_MAYMOVE), EAGAIN);
    FAILS(mmap(NULL, PAGES(900), READ_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_LOCKED, -1, 0),
          EAGAIN);
    CHECK(munlockall() == 0 && status_of("VmLck") == 0 && mlockall(MCL_FUTURE) == 0);
    CHECK(map(5, READ_WRITE, -1) && (intptr_t)sbrk(PAGES(4)) != -1 && near(status_of("VmLck"), 9));
    CHECK(IN_CHILD(map(5, READ_WRITE, -1); _exit(status_of("VmLck"))) == 0);
    CHECK(mlockall(MCL_CURRENT) == 0 && status_of("VmLck") == status_of("VmSize"));
    write_pages(map(2000, READ_WRITE, -1), 2000);
    CHECK(status_of("VmLck") == status_of("VmSize") - 2000);
}

FAULTLINE_CASE(small_calls)
{
    struct timespec step;
    struct tms used;
    cpu_set_t cpus;

    CHECK(sched_getaffinity(0, sizeof cpus, &cpus) == 0 && CPU_COUNT(&cpus) == 1);
    CHECK(sched_setaffinity(0, sizeof cpus, &cpus) == 0);
    CHECK(clock_getres(CLOCK_MONOTONIC, &step) == 0 && step.tv_nsec == 200);
    while (clock() < CLOCKS_PER_SEC / 20)
        continue;
    CHECK(times(&used) >= 5 && used.tms_utime == 5);
    CHECK(WEXITSTATUS(system("exit 7")) == 7 && system("echo hi > said") == 0);
    CHECK(byte_at(open("said", O_RDONLY), 1) == 'i');
    CHECK(setrlimit(RLIMIT_CORE, &(struct rlimit){0}) == 0);
    CHECK(setrlimit(RLIMIT_AS, &(struct rlimit){10 << 20, RLIM_INFINITY}) == 0);
    FAILS(mmap(NULL, 10 << 20, READ_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0), ENOMEM);
    CHECK(map(100, READ_WRITE, -1));
}
