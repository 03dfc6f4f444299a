/* measured CASE: a program that measures itself, and locks or fills its pages. Run it in 1,024
 * frames. */
#include "tests/linux/checks.h"

#include <sched.h>
#include <sys/times.h>
#include <time.h>

static long figure_in(const char *path, const char *name)
{
    static char text[PAGE_SIZE];
    int file = open(path, O_RDONLY);
    ssize_t length = read(file, text, sizeof text - 1);

    CHECK(length > 0 && close(file) == 0);
    text[length] = '\0';
    CHECK(strstr(text, name));
    return atol(strstr(text, name) + strlen(name) + 1);
}

/* In pages. */
static long status_of(const char *name)
{
    return figure_in("/proc/self/status", name) / 4;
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

/* Fields are numbered as in proc(5). The third, the state, is given as its letter. */
static unsigned long stat_field(pid_t pid, int number)
{
    char text[600] = "", *at = text;

    snprintf(text, sizeof text, "/proc/%d/stat", pid);
    CHECK(read(open(text, O_RDONLY), text, sizeof text - 1) > 100);
    for (int field = 1; field < number; field++)
        CHECK((at = strchr(at, ' ')) && ++at);
    CHECK(number < 52 || !strchr(at, ' '));
    return number == 3 ? (unsigned long)*at : strtoul(at, NULL, 10);
}

FAULTLINE_CASE(stat)
{
    static int data = 1;
    pid_t self = getpid(), child = fork();

    if (child == 0)
        _exit((write_pages(map(100, READ_WRITE, -1), 100), sleep(10), 3));
    sleep(5);
    CHECK(stat_field(child, 3) == 'S' && stat_field(child, 4) == (unsigned)self);
    sleep(10);
    CHECK(stat_field(child, 3) == 'Z' && stat_field(child, 52) == 3 << 8 && ending_of(child) == 3);
    CHECK(stat_field(self, 3) == 'R' && near(stat_field(self, 11), 100));
    CHECK((long)stat_field(self, 13) == usage_of(RUSAGE_CHILDREN).ru_majflt);
    write_pages(map(200, READ_WRITE, -1), 200);
    CHECK(near(usage_of(RUSAGE_SELF).ru_minflt + 1, stat_field(self, 10)));
    CHECK(near(usage_of(RUSAGE_SELF).ru_majflt + 1, stat_field(self, 12)));
    CHECK((long)stat_field(self, 23) == PAGES(status_of("VmSize")));
    CHECK(near(status_of("VmRSS") + 1, stat_field(self, 24)));
    CHECK(stat_field(self, 26) <= (uintptr_t)near && (uintptr_t)near < stat_field(self, 27));
    CHECK(stat_field(self, 45) <= (uintptr_t)&data && (uintptr_t)&data < stat_field(self, 46));
    CHECK(stat_field(self, 28) - (uintptr_t)__builtin_frame_address(0) < PAGE_SIZE);
    CHECK(signal(SIGINT, SIG_IGN) == SIG_DFL && stat_field(self, 33) == 1 << (SIGINT - 1));
}

enum { /* the top byte of an entry of pagemap */
    PRESENT = 0x80,
    SWAPPED = 0x40,
    OF_FILE = 0x20,
    EXCLUSIVE = 0x01
};

static uint64_t entry_of(const char *page)
{
    int file = open("/proc/self/pagemap", O_RDONLY);
    uint64_t entry;

    CHECK(pread(file, &entry, 8, (uintptr_t)page / PAGE_SIZE * 8) == 8 && close(file) == 0);
    return entry;
}

FAULTLINE_CASE(pagemap)
{
    int file = new_file("data", PAGE_SIZE);
    char *own = map(3, READ_WRITE, -1), *shared = map_shared(1, file),
         *copy = map(1, READ_WRITE, file);

    write_pages(own, 2);
    write_pages(shared, 1);
    CHECK(entry_of(own) >> 56 == (PRESENT | EXCLUSIVE) && entry_of(own + PAGES(2)) == 0);
    CHECK(entry_of(shared) >> 56 == (PRESENT | OF_FILE | EXCLUSIVE) && entry_of(copy) == 0);
    CHECK(read_pages(copy, 1) == 1 && entry_of(copy) == entry_of(shared));
    CHECK(entry_of(copy) >> 56 == (PRESENT | OF_FILE));
    write_pages(copy, 1);
    CHECK(entry_of(copy) >> 56 == (PRESENT | EXCLUSIVE));

    uint32_t frame = entry_of(own);
    CHECK(IN_CHILD(CHECK(entry_of(own) == ((uint64_t)PRESENT << 56 | frame)); write_pages(own, 1);
                   CHECK((uint32_t)entry_of(own) != frame)) == 0);
    write_pages(map(1500, READ_WRITE, -1), 1500);
    CHECK(entry_of(own) >> 56 == SWAPPED && entry_of(own) % 32 == 0 && entry_of(shared) == 0);
    CHECK(entry_of(own) != entry_of(own + PAGE_SIZE));
}

FAULTLINE_CASE(all_of_pagemap)
{
    static uint64_t entries[3000];
    int file = open("/proc/self/pagemap", O_RDONLY);
    long present = 0, pages = 0;

    for (ssize_t size; (size = read(file, entries, sizeof entries)) > 0; pages += size / 8)
        for (int i = 0; i < size / 8; i++)
            present += entries[i] >> 63;
    CHECK(pages == 0xc0000 && near(status_of("VmRSS"), present));
    FAILS(pread(file, entries, 8, 4), EINVAL);
    FAILS(pread(file, entries, 4, 8), EINVAL);
}

static long vmstat(const char *name)
{
    return figure_in("/proc/vmstat", name);
}

FAULTLINE_CASE(vmstat)
{
    char *start = map(1500, READ_WRITE, -1);
    long free = vmstat("nr_free_pages"), faults = vmstat("pgfault");
    long anonymous = vmstat("nr_anon_pages");

    write_pages(start, 100);
    write_pages(map_shared(50, -1), 50);
    CHECK(near(free - vmstat("nr_free_pages"), 150) && near(vmstat("pgfault"), faults + 150));
    CHECK(near(vmstat("nr_anon_pages"), anonymous + 100) && vmstat("nr_shmem") == 50);
    CHECK(vmstat("pswpin") == 0 && vmstat("pswpout") == 0 && vmstat("pgpgin") > 0);
    CHECK(mlock(start, PAGES(3)) == 0 && vmstat("nr_mlock") == 3);
    write_pages(start, 1500);
    CHECK(vmstat("pswpout") > 500 && vmstat("pgpgout") == 4 * vmstat("pswpout"));

    long read = vmstat("pswpin"), major = vmstat("pgmajfault");
    read_pages(start + PAGES(10), 200);
    CHECK(near(vmstat("pswpin"), read + 200) && near(vmstat("pgmajfault"), major + 200));
}

FAULTLINE_CASE(a_page_of_a_file_is_resident_for_all)
{
    int file = new_file("data", PAGES(2));
    unsigned char resident[2];

    CHECK(write(file, "x", 1) == 1 && mincore(map(2, PROT_READ, file), PAGES(2), resident) == 0);
    CHECK(resident[0] == 1 && resident[1] == 0);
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
