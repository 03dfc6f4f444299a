/* The numbers and layouts of Linux's i386 system-call interface, as far as Faultline speaks it.
 * A call is `int $0x80` with its number in eax and its arguments in ebx, ecx, edx, esi, edi and
 * ebp. The result comes back in eax, where -4095 to -1 are errors. */
#pragma once

#include "lib/base.h"

// clang-format off
enum linux_call {
    SYS_EXIT = 1, SYS_FORK = 2, SYS_READ = 3, SYS_WRITE = 4, SYS_OPEN = 5, SYS_CLOSE = 6,
    SYS_WAITPID = 7, SYS_EXECVE = 11, SYS_TIME = 13, SYS_LSEEK = 19, SYS_GETPID = 20,
    SYS_PAUSE = 29, SYS_ACCESS = 33, SYS_KILL = 37, SYS_DUP = 41, SYS_PIPE = 42, SYS_BRK = 45,
    SYS_IOCTL = 54, SYS_UMASK = 60, SYS_DUP2 = 63, SYS_GETPPID = 64, SYS_GETRUSAGE = 77,
    SYS_GETTIMEOFDAY = 78, SYS_READLINK = 85, SYS_MUNMAP = 91, SYS_WAIT4 = 114, SYS_SYSINFO = 116,
    SYS_CLONE = 120, SYS_UNAME = 122, SYS_MPROTECT = 125, SYS_LLSEEK = 140, SYS_READV = 145,
    SYS_WRITEV = 146, SYS_MLOCK = 150, SYS_MUNLOCK = 151, SYS_SCHED_YIELD = 158,
    SYS_NANOSLEEP = 162, SYS_MREMAP = 163, SYS_POLL = 168, SYS_PRCTL = 172, SYS_RT_SIGACTION = 174,
    SYS_RT_SIGPROCMASK = 175, SYS_PREAD64 = 180, SYS_GETCWD = 183, SYS_VFORK = 190,
    SYS_UGETRLIMIT = 191, SYS_MMAP2 = 192, SYS_STAT64 = 195, SYS_LSTAT64 = 196, SYS_FSTAT64 = 197,
    SYS_GETUID32 = 199, SYS_GETGID32 = 200, SYS_GETEUID32 = 201, SYS_GETEGID32 = 202,
    SYS_SETUID32 = 213, SYS_SETGID32 = 214, SYS_MINCORE = 218, SYS_MADVISE = 219,
    SYS_FCNTL64 = 221, SYS_GETTID = 224, SYS_SENDFILE64 = 239, SYS_FUTEX = 240,
    SYS_SET_THREAD_AREA = 243, SYS_EXIT_GROUP = 252, SYS_SET_TID_ADDRESS = 258,
    SYS_CLOCK_GETTIME = 265, SYS_CLOCK_NANOSLEEP = 267, SYS_TGKILL = 270, SYS_OPENAT = 295,
    SYS_FSTATAT64 = 300, SYS_READLINKAT = 305, SYS_SET_ROBUST_LIST = 311, SYS_DUP3 = 330,
    SYS_PIPE2 = 331, SYS_GETRANDOM = 355, SYS_STATX = 383, SYS_RSEQ = 386,
    SYS_CLOCK_GETTIME64 = 403, SYS_CLOCK_NANOSLEEP64 = 407, SYS_FUTEX64 = 422,
};

enum linux_error {
    EPERM = 1, ENOENT = 2, ESRCH = 3, EINTR = 4, E2BIG = 7, ENOEXEC = 8, EBADF = 9, ECHILD = 10,
    EAGAIN = 11, ENOMEM = 12, EACCES = 13, EFAULT = 14, EEXIST = 17, ENODEV = 19, EINVAL = 22,
    ENFILE = 23, EMFILE = 24, ENOTTY = 25, ESPIPE = 29, EROFS = 30, EPIPE = 32, ERANGE = 34,
    ENAMETOOLONG = 36, ENOSYS = 38,
};

enum linux_signal {
    SIGINT = 2, SIGILL = 4, SIGTRAP = 5, SIGABRT = 6, SIGBUS = 7, SIGFPE = 8, SIGKILL = 9,
    SIGSEGV = 11, SIGPIPE = 13, SIGTERM = 15, SIGCHLD = 17, SIGCONT = 18, SIGSTOP = 19,
    SIGURG = 23, SIGWINCH = 28, SIGNAL_LAST = 64,
};

enum { PROT_NONE = 0, PROT_READ = 1, PROT_WRITE = 2, PROT_EXEC = 4 };
enum { MAP_SHARED = 1, MAP_PRIVATE = 2, MAP_FIXED = 0x10, MAP_ANONYMOUS = 0x20,
       MAP_POPULATE = 0x8000, MAP_FIXED_NOREPLACE = 0x100000 };
enum { MREMAP_MAYMOVE = 1, MREMAP_FIXED = 2 };
enum { MADV_NORMAL = 0, MADV_RANDOM = 1, MADV_SEQUENTIAL = 2, MADV_WILLNEED = 3, MADV_DONTNEED = 4,
       MADV_PAGEOUT = 21 };
enum { O_RDONLY = 0, O_WRONLY = 1, O_RDWR = 2, O_ACCMODE = 3, O_CREAT = 0x40, O_CLOEXEC = 0x80000 };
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

struct rusage {
    struct {
        int32_t seconds, microseconds;
    } user_time, system_time;
    int32_t most_resident_kib, unused[3];
    int32_t minor_faults; /* served without the disk */
    int32_t major_faults;
    int32_t swaps, blocks_in, blocks_out, unused_too[5];
};
