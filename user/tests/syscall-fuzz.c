/* syscall-fuzz SEED CALLS: makes system calls with random arguments. None may panic the kernel.
 *
 * The calls are made in batches, each by a new child, which may well unmap its own stack or block
 * for ever. Before each call it sends a byte down a pipe, to tell the supervisor how far it got. */
#include "lib/random.h"
#include "user/runtime/cases.h"

#define BATCH         100
#define SCRATCH       UNMAPPED
#define SCRATCH_PAGES 24
#define TALLY_FILE    9 /* the child's end of the pipe: no argument is ever this number */

/* A letter for each argument, saying what would be plausible: an Address of a page, a Buffer, a
 * File, a Length, a Number, Options, a Process, a String, a Time, Zero. Others are wild. */
// clang-format off
static const struct call {
    uint32_t number;
    char arguments[7];
} calls[] = {
    {SYS_EXIT, "n"}, {SYS_FORK, ""}, {SYS_READ, "fbl"}, {SYS_WRITE, "fbl"}, {SYS_OPEN, "so"},
    {SYS_CLOSE, "f"}, {SYS_WAITPID, "pbn"}, {SYS_EXECVE, "sbb"}, {SYS_TIME, "b"},
    {SYS_LSEEK, "fln"}, {SYS_GETPID, ""}, {SYS_PAUSE, ""}, {SYS_ACCESS, "sn"}, {SYS_KILL, "pn"},
    {SYS_DUP, "f"}, {SYS_PIPE, "b"}, {SYS_BRK, "a"}, {SYS_IOCTL, "fob"}, {SYS_UMASK, "n"},
    {SYS_DUP2, "ff"}, {SYS_GETPPID, ""}, {SYS_GETRUSAGE, "nb"}, {SYS_GETTIMEOFDAY, "bb"},
    {SYS_READLINK, "sbl"}, {SYS_MUNMAP, "al"}, {SYS_WAIT4, "pbnb"}, {SYS_SYSINFO, "b"},
    {SYS_CLONE, "onbbb"}, {SYS_UNAME, "b"}, {SYS_MPROTECT, "aln"}, {SYS_LLSEEK, "fnlbn"},
    {SYS_READV, "fbn"}, {SYS_WRITEV, "fbn"}, {SYS_MLOCK, "al"}, {SYS_MUNLOCK, "al"},
    {SYS_SCHED_YIELD, ""}, {SYS_NANOSLEEP, "tb"}, {SYS_MREMAP, "allna"}, {SYS_POLL, "bnn"},
    {SYS_PRCTL, "nb"}, {SYS_RT_SIGACTION, "nbbn"}, {SYS_RT_SIGPROCMASK, "nbbn"},
    {SYS_PREAD64, "fbllz"}, {SYS_GETCWD, "bl"}, {SYS_VFORK, ""}, {SYS_UGETRLIMIT, "nb"},
    {SYS_MMAP2, "alnofn"}, {SYS_STAT64, "sb"}, {SYS_LSTAT64, "sb"}, {SYS_FSTAT64, "fb"},
    {SYS_GETUID32, ""}, {SYS_GETGID32, ""}, {SYS_GETEUID32, ""}, {SYS_GETEGID32, ""},
    {SYS_SETUID32, "n"}, {SYS_SETGID32, "n"}, {SYS_MINCORE, "alb"}, {SYS_MADVISE, "aln"},
    {SYS_FCNTL64, "fnb"}, {SYS_GETTID, ""}, {SYS_SENDFILE64, "ffbl"}, {SYS_SET_THREAD_AREA, "b"},
    {SYS_EXIT_GROUP, "n"}, {SYS_SET_TID_ADDRESS, "b"}, {SYS_CLOCK_GETTIME, "nb"},
    {SYS_CLOCK_NANOSLEEP, "nntb"}, {SYS_TGKILL, "ppn"}, {SYS_OPENAT, "fso"},
    {SYS_FSTATAT64, "fsbo"}, {SYS_SET_ROBUST_LIST, "bl"}, {SYS_DUP3, "ffo"}, {SYS_PIPE2, "bo"},
    {SYS_GETRANDOM, "bln"}, {SYS_STATX, "fsonb"}, {SYS_RSEQ, "bln"}, {SYS_CLOCK_GETTIME64, "nb"},
    {SYS_CLOCK_NANOSLEEP64, "nntb"}, {SYS_COUNTERS, "bln"}, {SYS_INSPECT, "npbl"},
    {SYS_STRING_BEGIN, "nn"}, {SYS_STRING_STEP, "n"}, {SYS_STRING_END, ""}, {SYS_FUTEX, "bnn"},
    {SYS_FUTEX64, "bnn"}, {SYS_READLINKAT, "fsbl"}, {SYS_CREAT, "sn"}, {SYS_LINK, "ss"},
    {SYS_UNLINK, "s"}, {SYS_CHMOD, "sn"}, {SYS_ALARM, "n"}, {SYS_SYNC, ""}, {SYS_RENAME, "ss"},
    {SYS_TIMES, "b"}, {SYS_SETRLIMIT, "nb"}, {SYS_TRUNCATE, "sl"}, {SYS_FTRUNCATE, "fl"},
    {SYS_FCHMOD, "fn"}, {SYS_SETITIMER, "ntb"}, {SYS_GETITIMER, "nb"}, {SYS_FSYNC, "f"},
    {SYS_SIGRETURN, ""}, {SYS_MSYNC, "aln"}, {SYS_FDATASYNC, "f"}, {SYS_MLOCKALL, "n"},
    {SYS_MUNLOCKALL, ""}, {SYS_RT_SIGRETURN, ""}, {SYS_RT_SIGPENDING, "b"},
    {SYS_RT_SIGTIMEDWAIT, "bbt"}, {SYS_RT_SIGSUSPEND, "b"}, {SYS_PWRITE64, "fbllz"},
    {SYS_SIGALTSTACK, "bb"}, {SYS_TRUNCATE64, "slz"}, {SYS_FTRUNCATE64, "flz"},
    {SYS_LCHOWN32, "snn"}, {SYS_FCHOWN32, "fnn"}, {SYS_CHOWN32, "snn"}, {SYS_GETDENTS64, "fbl"},
    {SYS_TKILL, "pn"}, {SYS_SCHED_SETAFFINITY, "pnb"}, {SYS_SCHED_GETAFFINITY, "pnb"},
    {SYS_FADVISE64, "flzln"}, {SYS_CLOCK_GETRES, "nb"}, {SYS_FADVISE64_64, "flzlzn"},
    {SYS_WAITID, "npbnb"}, {SYS_UNLINKAT, "fsz"}, {SYS_RENAMEAT, "fsfs"}, {SYS_LINKAT, "fsfsn"},
    {SYS_FCHMODAT, "fsn"}, {SYS_FACCESSAT, "fsn"}, {SYS_UTIMENSAT, "fsbn"},
    {SYS_FALLOCATE, "fnlzlz"}, {SYS_PRLIMIT64, "pnbb"}, {SYS_RENAMEAT2, "fsfsn"},
    {SYS_MEMFD_CREATE, "sn"}, {SYS_CLOCK_GETRES64, "nb"}, {SYS_UTIMENSAT64, "fsbn"},
    {SYS_RT_SIGTIMEDWAIT64, "bbt"}, {SYS_CLONE3, "bl"}, {SYS_FACCESSAT2, "fsnn"},
};

/* The calls on memory are drawn more often, since each changes what the next will meet. */
static const uint32_t favourites[] = {
    SYS_MMAP2, SYS_MMAP2, SYS_MUNMAP, SYS_MPROTECT, SYS_MREMAP, SYS_MADVISE, SYS_MLOCK, SYS_MUNLOCK,
    SYS_MINCORE, SYS_STRING_STEP, SYS_PREAD64, SYS_PWRITE64, SYS_FTRUNCATE, SYS_KILL,
};

static const uint32_t boundaries[] = {
    0, 1, -1, -100, PAGE_SIZE - 1, PAGE_SIZE, -PAGE_SIZE, USER_START, USER_START - PAGE_SIZE,
    STACK_LIMIT, STACK_LIMIT - PAGE_SIZE, KERNEL_BASE, KERNEL_BASE - 1, KERNEL_BASE - PAGE_SIZE,
    KERNEL_TEXT, DEVICE_BASE, INT32_MAX, INT32_MIN, 0x08048000, 0x40000000,
};

static const uint32_t numbers[] = {0, 0, 0, 1, 1, 2, 3, 3, 3, 4, 4, 5, 6, 7, 8, 15, 17, 21, -1};

static const uint32_t options[] = {
    0, 0, ANONYMOUS, ANONYMOUS | MAP_FIXED, ANONYMOUS | MAP_POPULATE, MAP_PRIVATE | MAP_FIXED,
    ANONYMOUS | MAP_FIXED_NOREPLACE, MAP_PRIVATE, MAP_SHARED, O_CREAT, O_CLOEXEC, SIGCHLD,
    MAP_SHARED | MAP_FIXED, MAP_SHARED | MAP_FIXED | MAP_ANONYMOUS, MAP_SHARED | MAP_LOCKED,
    O_RDWR | O_CREAT, O_RDWR | O_TRUNC, O_WRONLY | O_APPEND,
};

static const char *const strings[] = {
    "/bin/hello", "/dev/zero", "/dev/null", "/", "", "missing", "/tmp/file", "/tmp/file", "/tmp",
    "/dev/shm/../shm/other", "/proc/self/maps", "/proc/self/status", "/proc/1/statm",
    "/proc/self/stat", "/proc/self/pagemap", "/proc/vmstat", "/dev/urandom",
};

static const int handled[] = {1, SIGINT, 3, SIGALRM, SIGTERM, SIGCHLD, 21, SIGVTALRM, SIGPROF};
// clang-format on

static uint64_t seed;
static uint32_t self;
static uintptr_t pages; /* where addresses are drawn from: the scratch pages, or a string's */

#define DRAW(limit)  random_below(&seed, limit)
#define ONE_OF(list) ((list)[DRAW(LENGTH(list))])

static uintptr_t plausible(char kind)
{
    static const struct timespec32 moment[2] = {{0, 1000}};

    switch (kind) {
    case 'a':
        return pages + PAGES(DRAW(SCRATCH_PAGES + 12));
    case 'b':
        return (uintptr_t)SCRATCH + (DRAW(2) ? 4 * DRAW(64) : DRAW(PAGES(SCRATCH_PAGES)));
    case 'f':
        return DRAW(8);
    case 'l':
        return DRAW(2) ? PAGES(DRAW(8)) : DRAW(PAGES(2));
    case 'n':
        return ONE_OF(numbers);
    case 'o':
        return ONE_OF(options);
    case 'p':
        return DRAW(2) ? self : ONE_OF(numbers);
    case 's':
        return (uintptr_t)ONE_OF(strings);
    case 't':
        return (uintptr_t)moment;
    case 'z':
        return 0;
    default:
        return DRAW(4) ? ONE_OF(boundaries) : random_next(&seed);
    }
}

static struct call draw_call(void)
{
    uint32_t roll = DRAW(100), number = ONE_OF(calls).number;

    if (roll < 40)
        number = ONE_OF(favourites);
    else if (roll < 43)
        number = roll == 40 ? ONE_OF(boundaries) : DRAW(SYS_STRING_END + 8);
    for (size_t i = 0; i < LENGTH(calls); i++)
        if (calls[i].number == number)
            return calls[i];
    return (struct call){number};
}

static void make_call(void)
{
    struct call call = draw_call();
    uintptr_t arguments[6];

    for (int i = 0; i < 6; i++) {
        arguments[i] = plausible(DRAW(8) ? call.arguments[i] : '?');
        if (arguments[i] == TALLY_FILE)
            arguments[i]++;
        /* A signal goes to the caller, or to a pid too large to exist. */
        if ((call.number == SYS_KILL || call.number == SYS_TKILL || call.number == SYS_TGKILL) &&
            call.arguments[i] == 'p' && (int)arguments[i] < 1 << 28)
            arguments[i] = self;
    }
    if (call.number == SYS_MMAP2 && arguments[1] > PAGES(1024))
        arguments[3] &= ~MAP_POPULATE; /* which would only be slow */
    if (write(TALLY_FILE, "!", 1) != 1)
        exit(0);

    int result = system_call(call.number, arguments);

    if ((uint32_t)getpid() != self)
        exit(0); /* the call was a fork of some kind */
    if (call.number == SYS_STRING_BEGIN && !is_error((void *)result))
        pages = result;
}

/* It scribbles on what the kernel will restore. */
static void on_random_signal(int number, const struct signal_info *info, void *context)
{
    if (DRAW(4) == 0)
        ((uintptr_t *)context)[DRAW(100)] = plausible('?');
}

static void run_batch(struct gate tally, uint32_t count)
{
    uintptr_t *words = (uintptr_t *)map_at(SCRATCH, SCRATCH_PAGES);

    self = getpid();
    pages = (uintptr_t)SCRATCH;
    syscall(SYS_DUP2, tally.ends[1], TALLY_FILE);
    for (int file = 0; file < TALLY_FILE; file++)
        close(file);
    open("/dev/zero");
    syscall(SYS_DUP, syscall(SYS_OPEN, "/dev/null", O_WRONLY));
    open("/bin/hello");
    gate_open(gate_new());

    int file = create("/tmp/file", O_RDWR);
    if (syscall(SYS_FTRUNCATE, file, PAGES(8)) == 0)
        syscall(SYS_MMAP2, SCRATCH + PAGES(SCRATCH_PAGES), PAGES(8), READ_WRITE,
                MAP_SHARED | MAP_FIXED, file, 0);
    for (size_t i = 0; i < LENGTH(handled); i++)
        on_signal(handled[i], on_random_signal, DRAW(2) ? SA_RESTART : SA_ONSTACK);
    for (int i = 0; i < 64; i += 2) { /* something like vectors, argument lists and descriptors */
        words[i] = plausible("bbsn?"[DRAW(5)]);
        words[i + 1] = plausible("ln"[DRAW(2)]);
    }
    for (uint32_t page = 1; page < SCRATCH_PAGES; page += 1 + DRAW(4))
        change(SCRATCH, page, 1, 0, 1);
    while (count-- > 0)
        make_call();
}

/* Waits for the child, and kills it once the disk has been idle for a while, or busy for long. */
static void supervise(int child)
{
    uint64_t earlier = UINT64_MAX;

    for (int naps = 0; naps < 200; naps++) {
        struct counters now = read_counters(COUNTERS_SYSTEM);

        if (waitpid(child, NULL, WNOHANG) == child)
            return;
        if (now.disk_reads + now.disk_writes == earlier)
            break;
        earlier = now.disk_reads + now.disk_writes;
        sleep_ms(100);
    }
    kill(child, SIGKILL);
    ending(child);
}

int main(int argc, char **argv)
{
    require_usage(argc == 3, "SEED CALLS");
    uint64_t seeds = parse_number(argv[1], "SEED", 0, UINT32_MAX);
    uint32_t wanted = parse_number(argv[2], "CALLS", 1, UINT32_MAX), made = 0, batches = 0;
    char *canary = map_stamped(4), bytes[BATCH];

    read_counters(COUNTERS_SYSTEM); /* fails anywhere but on Faultline, before harm is done */
    for (uint32_t fruitless = 0; made < wanted; batches++) {
        struct gate tally = gate_new();
        uint32_t count = MIN(BATCH, wanted - made);

        seed = random_next(&seeds);
        supervise(SPAWN(run_batch(tally, count)));
        close(tally.ends[1]);
        count = read_all(tally.ends[0], bytes, count);
        close(tally.ends[0]);
        made += count;
        fruitless = count ? 0 : fruitless + 1;
        EXPECT(fruitless < 10);
        while (waitpid(-1, NULL, WNOHANG) > 0)
            continue; /* orphans */
    }
    verify(canary, 0, 4, 1);
    print("syscall-fuzz: %u calls in %u processes\n", made, batches);
    return 0;
}
