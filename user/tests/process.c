/* process CASE: fork, execve, wait4, kill and pipes. */
#include "user/runtime/cases.h"

CASE(exit_status)
{
    int parent = getpid();
    int first = SPAWN(exit(3)), second = SPAWN(exit(0x1ff));

    EXPECT_EQUAL(ending(second), 0xff);
    EXPECT_EQUAL(ending(first), 3);
    EXPECT_EQUAL(ending(SPAWN(exit(syscall(SYS_GETPPID) == parent))), 1);
    EXPECT_EQUAL(waitpid(first, NULL, 0), -ECHILD);
    EXPECT_EQUAL(waitpid(-1, NULL, 0), -ECHILD);
}

CASE(no_hang)
{
    struct gate go = gate_new();
    int child = SPAWN(gate_wait(go));

    EXPECT_EQUAL(waitpid(child, NULL, WNOHANG), 0);
    gate_open(go);
    EXPECT_EQUAL(waitpid(-1, NULL, 0), child);
}

/* This is how glibc forks. */
CASE(clone)
{
    enum {
        CLONE_CHILD_CLEARTID = 0x200000,
        CLONE_CHILD_SETTID = 0x1000000
    };
    volatile int id = 0;
    int child =
        syscall(SYS_CLONE, CLONE_CHILD_CLEARTID | CLONE_CHILD_SETTID | SIGCHLD, 0, 0, 0, &id);

    if (child == 0)
        exit(id != getpid());
    EXPECT_EQUAL(ending(child), 0);
    EXPECT_EQUAL(id, 0);
}

static void expect_killable(int child, int signal)
{
    sleep_ms(50);
    EXPECT_EQUAL(kill(child, 0), 0);
    EXPECT_EQUAL(kill(child, signal), 0);
    EXPECT_EQUAL(ending(child), KILLED_BY(signal));
}

CASE(kill)
{
    struct gate never = gate_new();

    expect_killable(SPAWN(for (;;) continue), SIGTERM); /* only the timer takes the CPU from it */
    expect_killable(SPAWN(gate_wait(never)), SIGKILL);
    expect_killable(SPAWN(syscall(SYS_PAUSE)), SIGTERM);
    expect_killable(SPAWN(sleep_ms(1000000)), SIGKILL);
    expect_killable(SPAWN(for (;;) write_all(never.ends[1], map_pages(1), PAGE_SIZE)), SIGKILL);
    EXPECT_EQUAL(kill(INT32_MAX, 0), -ESRCH);
    EXPECT_EQUAL(kill(getpid(), 999), -EINVAL);
    EXPECT_EQUAL(kill(getpid(), SIGCHLD), 0); /* which is ignored */
}

CASE(orphan)
{
    struct gate go = gate_new(), done = gate_new();
    char *start = map_stamped(4);

    if (must(fork(), "fork") == 0) {
        SPAWN(gate_wait(go), change(start, 0, 4, 1, 2), gate_open(done));
        exit(0);
    }
    close(done.ends[1]);
    join(1);
    gate_open(go);
    gate_wait(done);
}

CASE(pipe_ends)
{
    struct gate channel = gate_new(), unread = gate_new();
    char text[8] = "";

    SPAWN(syscall(SYS_DUP2, channel.ends[1], STDOUT), print("abc"));
    close(channel.ends[1]);
    EXPECT_EQUAL(read_all(channel.ends[0], text, sizeof text), 3);
    EXPECT_EQUAL(strcmp(text, "abc"), 0);
    join(1);
    EXPECT_EQUAL(write(channel.ends[0], "x", 1), -EBADF);
    EXPECT_EQUAL(close(channel.ends[1]), -EBADF);
    close(unread.ends[0]);
    EXPECT_EQUAL(ending(SPAWN(gate_open(unread))), KILLED_BY(SIGPIPE));
}

CASE(unknown_call)
{
    EXPECT_EQUAL(syscall(999), -ENOSYS);
}

/* qemu-i386 leaves execve to the host, which need not run i386 programs. */
FAULTLINE_CASE(execve)
{
    struct gate output = gate_new();
    char *name = map_pages(2) + PAGE_SIZE - 2, text[32] = "";

    memcpy(name, "swap", sizeof "swap");
    crowd_out();
    SPAWN(syscall(SYS_DUP2, output.ends[1], STDOUT), execute((char *[]){"hello", name, NULL}));
    close(output.ends[1]);
    read_all(output.ends[0], text, sizeof text - 1);
    EXPECT_EQUAL(strcmp(text, "Hello, swap!\n"), 0);
    join(1);
}

/* A failed execve leaves the caller as it was. */
FAULTLINE_CASE(execve_fails)
{
    char *start = map_stamped(4), *huge = map_pages(MORE_THAN_FITS);
    char *argv[] = {"hello", huge, NULL};

    memset(huge, 'x', PAGES(MORE_THAN_FITS) - 1);
    EXPECT_EQUAL(syscall(SYS_EXECVE, "/bin/hello", argv), -E2BIG);
    argv[1] = NULL;
    EXPECT_EQUAL(syscall(SYS_EXECVE, "/bin/no such program", argv), -ENOENT);
    EXPECT(syscall(SYS_EXECVE, "/dev/zero", argv) < 0);
    verify(start, 0, 4, 1);
}
