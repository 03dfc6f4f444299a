/* The numbers and layouts of Linux's i386 system-call interface, as far as Faultline speaks it.
 * A call is `int $0x80` with its number in eax and its arguments in ebx, ecx, edx, esi, edi and
 * ebp. The result comes back in eax, where -4095 to -1 are errors. */
#pragma once

#include "lib/base.h"

// clang-format off
enum linux_call {
    SYS_EXIT = 1, SYS_FORK = 2, SYS_READ = 3, SYS_WRITE = 4, SYS_OPEN = 5, SYS_CLOSE = 6,
    SYS_WAITPID = 7, SYS_CREAT = 8, SYS_LINK = 9, SYS_UNLINK = 10, SYS_EXECVE = 11, SYS_TIME = 13,
    SYS_CHMOD = 15, SYS_LSEEK = 19, SYS_GETPID = 20, SYS_ALARM = 27, SYS_PAUSE = 29,
    SYS_ACCESS = 33, SYS_SYNC = 36, SYS_KILL = 37, SYS_RENAME = 38, SYS_DUP = 41, SYS_PIPE = 42,
    SYS_TIMES = 43, SYS_BRK = 45, SYS_IOCTL = 54, SYS_UMASK = 60, SYS_DUP2 = 63, SYS_GETPPID = 64,
    SYS_SETRLIMIT = 75, SYS_GETRUSAGE = 77, SYS_GETTIMEOFDAY = 78, SYS_READLINK = 85,
    SYS_MUNMAP = 91, SYS_TRUNCATE = 92, SYS_FTRUNCATE = 93, SYS_FCHMOD = 94, SYS_SETITIMER = 104,
    SYS_GETITIMER = 105, SYS_WAIT4 = 114, SYS_SYSINFO = 116, SYS_FSYNC = 118, SYS_SIGRETURN = 119,
    SYS_CLONE = 120, SYS_UNAME = 122, SYS_MPROTECT = 125, SYS_LLSEEK = 140, SYS_MSYNC = 144,
    SYS_READV = 145, SYS_WRITEV = 146, SYS_FDATASYNC = 148, SYS_MLOCK = 150, SYS_MUNLOCK = 151,
    SYS_MLOCKALL = 152, SYS_MUNLOCKALL = 153, SYS_SCHED_YIELD = 158, SYS_NANOSLEEP = 162,
    SYS_MREMAP = 163, SYS_POLL = 168, SYS_PRCTL = 172, SYS_RT_SIGRETURN = 173,
    SYS_RT_SIGACTION = 174, SYS_RT_SIGPROCMASK = 175, SYS_RT_SIGPENDING = 176,
    SYS_RT_SIGTIMEDWAIT = 177, SYS_RT_SIGSUSPEND = 179, SYS_PREAD64 = 180, SYS_PWRITE64 = 181,
    SYS_GETCWD = 183, SYS_SIGALTSTACK = 186, SYS_VFORK = 190, SYS_UGETRLIMIT = 191, SYS_MMAP2 = 192,
    SYS_TRUNCATE64 = 193, SYS_FTRUNCATE64 = 194, SYS_STAT64 = 195, SYS_LSTAT64 = 196,
    SYS_FSTAT64 = 197, SYS_LCHOWN32 = 198, SYS_GETUID32 = 199, SYS_GETGID32 = 200,
    SYS_GETEUID32 = 201, SYS_GETEGID32 = 202, SYS_FCHOWN32 = 207, SYS_CHOWN32 = 212,
    SYS_SETUID32 = 213, SYS_SETGID32 = 214, SYS_MINCORE = 218, SYS_MADVISE = 219,
    SYS_GETDENTS64 = 220, SYS_FCNTL64 = 221, SYS_GETTID = 224, SYS_TKILL = 238,
    SYS_SENDFILE64 = 239, SYS_FUTEX = 240, SYS_SCHED_SETAFFINITY = 241, SYS_SCHED_GETAFFINITY = 242,
    SYS_SET_THREAD_AREA = 243, SYS_FADVISE64 = 250, SYS_EXIT_GROUP = 252, SYS_SET_TID_ADDRESS = 258,
    SYS_CLOCK_GETTIME = 265, SYS_CLOCK_GETRES = 266, SYS_CLOCK_NANOSLEEP = 267, SYS_TGKILL = 270,
    SYS_FADVISE64_64 = 272, SYS_WAITID = 284, SYS_OPENAT = 295, SYS_FSTATAT64 = 300,
    SYS_UNLINKAT = 301, SYS_RENAMEAT = 302, SYS_LINKAT = 303, SYS_READLINKAT = 305,
    SYS_FCHMODAT = 306, SYS_FACCESSAT = 307, SYS_SET_ROBUST_LIST = 311, SYS_UTIMENSAT = 320,
    SYS_FALLOCATE = 324, SYS_DUP3 = 330, SYS_PIPE2 = 331, SYS_PRLIMIT64 = 340, SYS_RENAMEAT2 = 353,
    SYS_GETRANDOM = 355, SYS_MEMFD_CREATE = 356, SYS_STATX = 383, SYS_RSEQ = 386,
    SYS_CLOCK_GETTIME64 = 403, SYS_CLOCK_GETRES64 = 406, SYS_CLOCK_NANOSLEEP64 = 407,
    SYS_UTIMENSAT64 = 412, SYS_RT_SIGTIMEDWAIT64 = 421, SYS_FUTEX64 = 422, SYS_CLONE3 = 435,
    SYS_FACCESSAT2 = 439,
};

enum linux_error {
    EPERM = 1, ENOENT = 2, ESRCH = 3, EINTR = 4, EIO = 5, E2BIG = 7, ENOEXEC = 8, EBADF = 9,
    ECHILD = 10, EAGAIN = 11, ENOMEM = 12, EACCES = 13, EFAULT = 14, EBUSY = 16, EEXIST = 17,
    ENODEV = 19, ENOTDIR = 20, EISDIR = 21, EINVAL = 22, ENFILE = 23, EMFILE = 24, ENOTTY = 25,
    ETXTBSY = 26, EFBIG = 27, ENOSPC = 28, ESPIPE = 29, EROFS = 30, EPIPE = 32, ERANGE = 34,
    EDEADLK = 35, ENAMETOOLONG = 36, ENOLCK = 37, ENOSYS = 38, EOPNOTSUPP = 95, ETIMEDOUT = 110,
};

enum linux_signal {
    SIGINT = 2, SIGILL = 4, SIGTRAP = 5, SIGABRT = 6, SIGBUS = 7, SIGFPE = 8, SIGKILL = 9,
    SIGUSR1 = 10, SIGSEGV = 11, SIGPIPE = 13, SIGALRM = 14, SIGTERM = 15, SIGCHLD = 17,
    SIGCONT = 18, SIGSTOP = 19, SIGURG = 23, SIGVTALRM = 26, SIGPROF = 27, SIGWINCH = 28,
    SIGNAL_LAST = 64,
};

enum { PROT_NONE = 0, PROT_READ = 1, PROT_WRITE = 2, PROT_EXEC = 4 };
enum { MAP_SHARED = 1, MAP_PRIVATE = 2, MAP_FIXED = 0x10, MAP_ANONYMOUS = 0x20,
       MAP_LOCKED = 0x2000, MAP_POPULATE = 0x8000, MAP_FIXED_NOREPLACE = 0x100000 };
enum { MREMAP_MAYMOVE = 1, MREMAP_FIXED = 2 };
enum { MADV_NORMAL = 0, MADV_RANDOM = 1, MADV_SEQUENTIAL = 2, MADV_WILLNEED = 3, MADV_DONTNEED = 4,
       MADV_PAGEOUT = 21 };
enum { MS_ASYNC = 1, MS_INVALIDATE = 2, MS_SYNC = 4 };
enum { O_RDONLY = 0, O_WRONLY = 1, O_RDWR = 2, O_ACCMODE = 3, O_CREAT = 0x40, O_EXCL = 0x80,
       O_TRUNC = 0x200, O_APPEND = 0x400, O_DIRECTORY = 0x10000, O_CLOEXEC = 0x80000 };
enum { AT_FDCWD = -100 };
enum { SIG_DFL, SIG_IGN };
enum { SA_SIGINFO = 4, SA_RESTORER = 0x4000000, SA_ONSTACK = 0x8000000, SA_RESTART = 0x10000000,
       SA_NODEFER = 0x40000000, SA_RESETHAND = INT32_MIN };
enum { SI_USER = 0, SI_TKILL = -6, SI_KERNEL = 0x80, SEGV_MAPERR = 1, SEGV_ACCERR = 2,
       BUS_ADRERR = 2, ILL_ILLOPN = 2, FPE_INTDIV = 1, FPE_FLTINV = 7, CLD_EXITED = 1,
       CLD_KILLED = 2 };
enum { ITIMER_REAL, ITIMER_VIRTUAL, ITIMER_PROF, ITIMERS };
enum { SEEK_SET, SEEK_CUR, SEEK_END };
enum { WNOHANG = 1 };
enum { RUSAGE_CHILDREN = -1, RUSAGE_SELF = 0, RUSAGE_THREAD = 1 };
// clang-format on

/* What wait4's status says: the signal that ended the child or 0, and a shell's exit status. */
static inline int status_signal(int status)
{
    return status & 0x7f;
}

static inline int status_code(int status)
{
    return status_signal(status) ? 128 + status_signal(status) : status >> 8 & 0xff;
}

struct timespec32 {
    int32_t seconds, nanoseconds;
};

struct signal_action {
    uint32_t handler; /* its address, or SIG_DFL or SIG_IGN */
    int32_t flags;
    uint32_t restorer;
    uint64_t mask; /* bit n - 1 for signal n */
};

/* The start of Linux's siginfo_t, which has SIGNAL_INFO_BYTES. */
struct signal_info {
    int32_t number, error, code;
    union {
        uint32_t address; /* of a fault */
        int32_t pid;      /* of the sender, or the child */
    };
    int32_t user, status;
};

#define SIGNAL_INFO_BYTES 128

struct rusage {
    struct {
        int32_t seconds, microseconds;
    } user_time, system_time;
    int32_t most_resident_kib, unused[3];
    int32_t minor_faults; /* served without the disk */
    int32_t major_faults;
    int32_t swaps, blocks_in, blocks_out, unused_too[5];
};
