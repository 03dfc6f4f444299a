/* pointers CASE: a bad pointer in a system call gives EFAULT, and the program goes on. */
#include "user/runtime/cases.h"

/* The reading end of a pipe that has something in it. */
static int full_pipe(void)
{
    struct gate channel = gate_new();

    write_all(channel.ends[1], "some bytes", 10);
    close(channel.ends[1]);
    return channel.ends[0];
}

static void refuses_to_store(void *bad)
{
    int file = full_pipe();
    const uintptr_t vector[] = {(uintptr_t)bad, 8};

    EXPECT_EQUAL(read(file, bad, 8), -EFAULT);
    EXPECT_EQUAL(syscall(SYS_READV, full_pipe(), vector, 1), -EFAULT);
    EXPECT_EQUAL(syscall(SYS_PIPE, bad), -EFAULT);
    EXPECT_EQUAL(syscall(SYS_GETRUSAGE, RUSAGE_SELF, bad), -EFAULT);
    EXPECT_EQUAL(syscall(SYS_UNAME, bad), -EFAULT);
    EXPECT_EQUAL(syscall(SYS_FSTAT64, file, bad), -EFAULT);
    EXPECT_EQUAL(syscall(SYS_STAT64, "/dev/null", bad), -EFAULT);
    EXPECT_EQUAL(syscall(SYS_GETCWD, bad, 1024), -EFAULT);
    EXPECT_EQUAL(syscall(SYS_GETRANDOM, bad, 8, 0), -EFAULT);
    EXPECT_EQUAL(syscall(SYS_CLOCK_GETTIME, 0, bad), -EFAULT);
    if (bad) { /* these take NULL to mean that no answer is wanted */
        EXPECT_EQUAL(syscall(SYS_TIME, bad), -EFAULT);
        EXPECT_EQUAL(syscall(SYS_GETTIMEOFDAY, bad), -EFAULT);
        EXPECT_EQUAL(waitpid(SPAWN(exit(1)), bad, 0), -EFAULT);
    }
}

static void refuses_all(void *bad)
{
    int file = gate_new().ends[1];
    const uintptr_t vector[] = {(uintptr_t)bad, 8};

    EXPECT_EQUAL(write(file, bad, 8), -EFAULT);
    EXPECT_EQUAL(syscall(SYS_WRITEV, file, vector, 1), -EFAULT);
    EXPECT_EQUAL(syscall(SYS_WRITEV, file, bad, 1), -EFAULT);
    EXPECT_EQUAL(open(bad), -EFAULT);
    EXPECT_EQUAL(syscall(SYS_ACCESS, bad, 0), -EFAULT);
    EXPECT_EQUAL(syscall(SYS_EXECVE, bad, (char *[]){NULL}), -EFAULT);
    refuses_to_store(bad);
}

CASE(null)
{
    refuses_all(NULL);
}

CASE(unmapped)
{
    refuses_all(UNMAPPED);
}

CASE(kernel)
{
    refuses_all((void *)KERNEL_TEXT);
}

CASE(wrapping)
{
    refuses_all((void *)-2);
}

CASE(no_access)
{
    char *page = map_stamped(1);

    mprotect(page, PAGE_SIZE, PROT_NONE);
    refuses_all(page);
}

/* The kernel could write to these, if it did not look. */
CASE(text)
{
    refuses_to_store(main);
}

CASE(read_only)
{
    char *page = map_stamped(1);

    mprotect(page, PAGE_SIZE, PROT_READ);
    refuses_to_store(page);
    verify(page, 0, 1, 1);
}

CASE(off_the_end)
{
    char *end = map_at(UNMAPPED, 1) + PAGE_SIZE;

    memset(end - 4, 'x', 4);
    EXPECT_EQUAL(open(end - 4), -EFAULT);
    EXPECT_EQUAL(syscall(SYS_UNAME, end - 4), -EFAULT);
    EXPECT_EQUAL(pipe((int *)(end - 4)), -EFAULT);
    memcpy(end - sizeof "/dev/null", "/dev/null", sizeof "/dev/null");
    EXPECT(open(end - sizeof "/dev/null") >= 0);
}

FAULTLINE_CASE(other_calls)
{
    char *good[] = {"hello", NULL}, *bad[] = {"hello", UNMAPPED, NULL};

    EXPECT_EQUAL(syscall(SYS_EXECVE, "/bin/hello", UNMAPPED), -EFAULT);
    EXPECT_EQUAL(syscall(SYS_EXECVE, "/bin/hello", bad), -EFAULT);
    EXPECT_EQUAL(syscall(SYS_EXECVE, "/bin/hello", good, bad), -EFAULT);
    EXPECT_EQUAL(syscall(SYS_NANOSLEEP, UNMAPPED), -EFAULT);
    EXPECT_EQUAL(syscall(SYS_MINCORE, map_pages(1), PAGE_SIZE, UNMAPPED), -EFAULT);
    EXPECT_EQUAL(syscall(SYS_COUNTERS, main, sizeof(struct counters), COUNTERS_SELF), -EFAULT);
    EXPECT_EQUAL(syscall(SYS_INSPECT, VIEW_PROCESSES, 0, KERNEL_BASE, 100), -EFAULT);
}
