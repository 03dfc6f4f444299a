/* answers CASE: calls that are easy to get almost right. qemu-i386 is no guide to a FAULTLINE_CASE
 * here, but Linux itself passes each. */
#include "tests/linux/checks.h"

#include <execinfo.h>
#include <linux/futex.h>
#include <poll.h>
#include <semaphore.h>
#include <spawn.h>
#include <sys/syscall.h>
#include <sys/uio.h>
#include <time.h>

static int ends[2];

static int polled(int descriptor, int wanted, int milliseconds)
{
    struct pollfd request = {descriptor, (short)wanted, -1};
    int count = poll(&request, 1, milliseconds);

    CHECK(count == (request.revents != 0));
    return request.revents;
}

static void do_nothing(int number)
{
}

/* It repeats, in case the first comes before the wait has begun. */
static void interrupt_soon(void)
{
    CHECK(sigaction(SIGALRM, &(struct sigaction){.sa_handler = do_nothing}, NULL) == 0);
    ualarm(500000, 500000);
}

CASE(poll_tells_the_state)
{
    static char bytes[PAGES(16)];
    int both = POLLIN | POLLOUT;

    CHECK(polled(-1, both, 0) == 0 && polled(99, both, 0) == POLLNVAL);
    CHECK(polled(new_file("data", 0), both | POLLPRI, -1) == both);
    CHECK(pipe(ends) == 0 && polled(ends[0], both, 5) == 0 && polled(ends[1], both, 0) == POLLOUT);
    CHECK(write(ends[1], bytes, sizeof bytes) == sizeof bytes && polled(ends[1], both, 0) == 0);
    CHECK(close(ends[1]) == 0 && polled(ends[0], both, 0) == (POLLIN | POLLHUP));
    CHECK(read(ends[0], bytes, sizeof bytes) == sizeof bytes && polled(ends[0], 0, -1) == POLLHUP);
    CHECK(pipe(ends) == 0 && close(ends[0]) == 0 && polled(ends[1], 0, -1) == POLLERR);
}

CASE(poll_waits)
{
    int quiet[2];

    CHECK(pipe(quiet) == 0 && pipe(ends) == 0);
    if (fork() == 0)
        _exit(usleep(200000) || write(ends[1], "x", 1) != 1);

    struct pollfd requests[] = {{quiet[0], POLLIN}, {ends[0], POLLIN}, {quiet[0], POLLIN}};
    CHECK(poll(requests, 3, -1) == 1 && requests[1].revents == POLLIN);
    wait_for_all();
    interrupt_soon();
    FAILS(poll(requests, 1, -1), EINTR);
}

CASE(readv_takes_what_there_is)
{
    char first[2], second[2];
    struct iovec pieces[] = {{first, 0}, {first, 2}, {second, 2}};

    CHECK(pipe(ends) == 0 && write(ends[1], "abcdef", 6) == 6);
    CHECK(readv(ends[0], pieces, 3) == 4 && second[1] == 'd');
    CHECK(readv(ends[0], pieces, 3) == 2 && first[1] == 'f');
}

CASE(duplicates)
{
    CHECK(dup2(1, 1) == 1);
    FAILS(dup2(99, 99), EBADF);
    FAILS(dup3(1, 1, 0), EINVAL);
    FAILS(fcntl(1, F_DUPFD, INT32_MAX), EINVAL);
}

FAULTLINE_CASE(vfork_lends_its_memory)
{
    static volatile int written;
    pid_t child = vfork(); // NOLINT(clang-analyzer-security.insecureAPI.vfork)

    if (child == 0) {
        crowd_out(); // NOLINT(clang-analyzer-unix.Vfork)
        written = 7;
        raise(SIGKILL);
    }
    CHECK(written == 7 && ending_of(child) == 128 + SIGKILL);
    crowd_out();
    CHECK(posix_spawn(&child, "/nowhere", NULL, NULL, (char *[]){"x", NULL}, NULL) == ENOENT);
    CHECK(WEXITSTATUS(system("exit 3")) == 3);
}

/* The parent's memory is in use until its child has gone. */
FAULTLINE_CASE(killed_in_vfork)
{
    CHECK(IN_CHILD(if (vfork() == 0) {  // NOLINT(clang-analyzer-security.insecureAPI.vfork)
              kill(getppid(), SIGKILL); // NOLINT(clang-analyzer-unix.Vfork)
              crowd_out();
          }) == 128 + SIGKILL);
}

static void *volatile wanted_caller;

static void find_caller(int number)
{
    void *callers[20];

    for (int count = backtrace(callers, 20); count > 0; count--)
        if (callers[count - 1] == wanted_caller)
            _exit(0);
    _exit(1);
}

static __attribute__((noinline)) void fault_with_handler(int flags)
{
    sigaction(SIGSEGV, &(struct sigaction){.sa_handler = find_caller, .sa_flags = flags}, NULL);
    wanted_caller = __builtin_return_address(0);
    write_pages(map(1, PROT_NONE, -1), 1);
    _exit(2);
}

CASE(backtrace_passes_a_handler)
{
    CHECK(IN_CHILD(fault_with_handler(0)) == 0 && IN_CHILD(fault_with_handler(SA_SIGINFO)) == 0);
}

static long wake(int *word, int most, unsigned bits)
{
    return syscall(SYS_futex, word, FUTEX_WAKE_BITSET, most, NULL, NULL, bits);
}

/* The waiters map the word at another address than the waker does. */
CASE(futex_wakes_the_right_waiters)
{
    int file = new_file("data", PAGE_SIZE), *words = (int *)map_shared(1, file);

    for (int child = 0; child < 3; child++)
        if (fork() == 0)
            _exit(syscall(SYS_futex, map_shared(1, file), FUTEX_WAIT_BITSET, 0, NULL, NULL, 1));
    for (int woken = 0; woken < 3; usleep(100000)) {
        CHECK(wake(words + 1, 9, 1) == 0 && wake(words, 9, 2) == 0);

        long count = wake(words, 1, 1);
        CHECK(count == 0 || count == 1);
        woken += count;
    }
    wait_for_all();
}

CASE(a_semaphore_wait_ends)
{
    sem_t *semaphore = (sem_t *)map_shared(1, -1);
    struct timespec end;

    CHECK(sem_init(semaphore, 1, 0) == 0 && clock_gettime(CLOCK_REALTIME, &end) == 0);
    end.tv_nsec = 999999999;
    FAILS(sem_timedwait(semaphore, &end), ETIMEDOUT);
    interrupt_soon();
    FAILS(sem_wait(semaphore), EINTR);
}

FAULTLINE_CASE(mapping_again)
{
    char *start = map_shared(3, -1);
    char *again = mremap(start + PAGE_SIZE, 0, PAGES(2), MREMAP_MAYMOVE);

    CHECK(again != MAP_FAILED);
    again[PAGE_SIZE] = 5;
    CHECK(start[PAGES(2)] == 5 && munmap(start, PAGES(3)) == 0 && again[PAGE_SIZE] == 5);
    FAILS(mremap(again, 0, PAGE_SIZE, 0), ENOMEM);
    FAILS(mremap(map(1, READ_WRITE, -1), 0, PAGE_SIZE, MREMAP_MAYMOVE), EINVAL);
}

static struct stat status_of(int file)
{
    struct stat status;

    CHECK(fstat(file, &status) == 0);
    return status;
}

CASE(allocating_and_holes)
{
    int file = memfd_create("data", 0);

    CHECK(pwrite(file, "ab", 2, PAGE_SIZE) == 2 && status_of(file).st_blocks == 8);
    CHECK(posix_fallocate(file, PAGE_SIZE + 1, PAGES(40)) == 0);
    CHECK(status_of(file).st_size == PAGES(41) + 1 && status_of(file).st_blocks == 8 * 41);
    CHECK(byte_at(file, PAGE_SIZE) == 'a' && byte_at(file, PAGES(41)) == 0);
    CHECK(ftruncate(file, 1 << 30) == 0 && posix_fallocate(file, 0, 1) == 0);
    CHECK(status_of(file).st_size == 1 << 30 && status_of(file).st_blocks == 8 * 42);
    CHECK(posix_fallocate(file, 0, 0) == EINVAL && posix_fallocate(99, 0, 1) == EBADF);
    CHECK(pipe(ends) == 0 && posix_fallocate(ends[1], 0, 1) == ESPIPE);
}

static int maps_have(const char *text)
{
    FILE *maps = fopen("/proc/self/maps", "r");
    char line[400];
    int found = 0;

    while (maps && fgets(line, sizeof line, maps))
        found |= strstr(line, text) != NULL;
    return found;
}

CASE(names_of_mapped_files)
{
    int file = new_file("first", PAGE_SIZE);

    map_shared(1, file);
    CHECK(link("first", "second") == 0 && status_of(file).st_nlink == 2);
    CHECK(maps_have("/first\n") && rename("first", "third") == 0 && maps_have("/third\n"));
    CHECK(unlink("third") == 0 && new_file("third", 0) && maps_have("/third (deleted)\n"));
    map_shared(1, open("second", O_RDWR));
    map_shared(1, memfd_create("fourth", 0));
    CHECK(maps_have("/second\n") && maps_have(" /memfd:fourth (deleted)\n"));
}
