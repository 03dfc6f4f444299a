/* System calls, under their usual names. There is no errno: a call that fails returns the negated
 * error number, just as the kernel does. */
#pragma once

#include "lib/faultline.h"
#include "lib/linux.h"

enum {
    STDIN,
    STDOUT,
    STDERR
};

/* syscall(NUMBER, ARGUMENT...) takes up to six integers or pointers. The rest are zero. */
#define syscall(...) SYSCALL_PADDED(__VA_ARGS__, 0, 0, 0, 0, 0, 0, 0)
#define SYSCALL_PADDED(number, a, b, c, d, e, f, ...)                                              \
    system_call(number, (const uintptr_t[]){(uintptr_t)(a), (uintptr_t)(b), (uintptr_t)(c),        \
                                            (uintptr_t)(d), (uintptr_t)(e), (uintptr_t)(f)})

int system_call(uint32_t number, const uintptr_t arguments[6]);

/* For the calls that return an address, which may well look negative. */
static inline bool is_error(const void *result)
{
    return (uintptr_t)result >= (uintptr_t)-4095;
}

static inline _Noreturn void exit(int status)
{
    syscall(SYS_EXIT_GROUP, status);
    __builtin_unreachable();
}

static inline int fork(void)
{
    return syscall(SYS_FORK);
}

static inline int waitpid(int pid, int *status, int options)
{
    return syscall(SYS_WAIT4, pid, status, options);
}

static inline int kill(int pid, int signal)
{
    return syscall(SYS_KILL, pid, signal);
}

static inline int open(const char *path)
{
    return syscall(SYS_OPEN, path, O_RDONLY);
}

static inline int create(const char *path, int flags)
{
    return syscall(SYS_OPEN, path, flags | O_CREAT, 0644);
}

static inline int close(int file)
{
    return syscall(SYS_CLOSE, file);
}

static inline int getpid(void)
{
    return syscall(SYS_GETPID);
}

static inline int pipe(int ends[2])
{
    return syscall(SYS_PIPE, ends);
}

static inline int read(int file, void *buffer, size_t size)
{
    return syscall(SYS_READ, file, buffer, size);
}

static inline int write(int file, const void *buffer, size_t size)
{
    return syscall(SYS_WRITE, file, buffer, size);
}

static inline int pread(int file, void *buffer, size_t size, uint32_t offset)
{
    return syscall(SYS_PREAD64, file, buffer, size, offset);
}

static inline int pwrite(int file, const void *buffer, size_t size, uint32_t offset)
{
    return syscall(SYS_PWRITE64, file, buffer, size, offset);
}

/* The offset in the file is in pages. */
static inline void *mmap(void *at, size_t size, int protection, int flags, int file, size_t offset)
{
    return (void *)syscall(SYS_MMAP2, at, size, protection, flags, file, offset);
}

static inline void *mremap(void *from, size_t old_size, size_t new_size, int flags, void *to)
{
    return (void *)syscall(SYS_MREMAP, from, old_size, new_size, flags, to);
}

static inline int munmap(void *start, size_t size)
{
    return syscall(SYS_MUNMAP, start, size);
}

static inline int mprotect(void *start, size_t size, int protection)
{
    return syscall(SYS_MPROTECT, start, size, protection);
}

static inline int madvise(void *start, size_t size, int advice)
{
    return syscall(SYS_MADVISE, start, size, advice);
}

static inline int sleep_ms(int milliseconds)
{
    struct timespec32 time = {milliseconds / 1000, milliseconds % 1000 * 1000000};

    return syscall(SYS_NANOSLEEP, &time);
}

enum clock {
    SINCE_BOOT = 1,   /* CLOCK_MONOTONIC */
    OWN_CPU_TIME = 2, /* CLOCK_PROCESS_CPUTIME_ID */
};

static inline uint64_t clock_ms(enum clock clock)
{
    struct timespec32 time = {0};

    syscall(SYS_CLOCK_GETTIME, clock, &time);
    return time.seconds * 1000ull + time.nanoseconds / 1000000;
}
