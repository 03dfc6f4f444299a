/* exhaust CASE: running out of something ends at most one process, and all of it comes back.
 * The hogs fill the swap disk, so give them a small one, such as --swap 2M. The cases that fill the
 * process table need a larger one, for a few pages of each process. */
#include "user/runtime/cases.h"

/* Forks until refused, then lets all the children go. Returns how many there were. */
static int fill_process_table(void)
{
    struct gate hold = gate_new();
    int children = 0, pid;
    char token;

    while ((pid = fork()) > 0)
        children++;
    close(hold.ends[1]);
    if (pid == 0)
        exit(read(hold.ends[0], &token, 1));
    EXPECT(pid == -EAGAIN || pid == -ENOMEM);
    close(hold.ends[0]);
    join(children);
    return children;
}

FAULTLINE_CASE(process_table)
{
    int children = fill_process_table();

    EXPECT(children >= 16);
    EXPECT_EQUAL(fill_process_table(), children);
}

/* Every process forks until it is refused. None exits before that has happened to all. */
FAULTLINE_CASE(fork_bomb)
{
    int room = fill_process_table(), root = getpid(), children = 0, pid;
    struct gate forking = gate_new();
    char token;

    while ((pid = fork()) >= 0)
        children = pid ? children + 1 : 0;
    EXPECT(pid == -EAGAIN || pid == -ENOMEM);
    close(forking.ends[1]);
    EXPECT_EQUAL(read(forking.ends[0], &token, 1), 0);
    join(children);
    if (getpid() != root)
        exit(0);
    EXPECT_EQUAL(fill_process_table(), room);
}

static void hog(void)
{
    for (;;)
        map_stamped(MORE_THAN_FITS);
}

static void hog_in_system_calls(void)
{
    for (int zeros = open("/dev/zero");;)
        read(zeros, map_pages(MORE_THAN_FITS), PAGES(MORE_THAN_FITS));
}

/* The hog is ended, and not its parent, nor a small sibling that faults all the while. */
static void outlive(void greedy(void))
{
    char *start = map_stamped(8);
    int sibling = SPAWN(for (version_t version = 1;; version = next_version(version)) {
        change(start, 0, 8, version, next_version(version));
        sleep_ms(100);
    });

    for (int round = 0; round < 2; round++) {
        EXPECT_EQUAL(ending(SPAWN(greedy())), KILLED_BY(SIGKILL));
        verify(start, 0, 8, 1);
        crowd_out();
    }
    kill(sibling, SIGTERM);
    EXPECT_EQUAL(ending(sibling), KILLED_BY(SIGTERM));
}

FAULTLINE_CASE(hog)
{
    outlive(hog);
}

FAULTLINE_CASE(hog_in_system_calls)
{
    outlive(hog_in_system_calls);
}

/* These few pages fit in memory, so they survive even if the disk takes no page at all. */
FAULTLINE_CASE(hog_beside_a_few_pages)
{
    char *start = map_stamped(2);

    EXPECT_EQUAL(ending(SPAWN(hog())), KILLED_BY(SIGKILL));
    verify(start, 0, 2, 1);
}

FAULTLINE_CASE(descriptors)
{
    int ends[2], result, last = -1;

    while ((result = pipe(ends)) == 0)
        last = ends[0];
    EXPECT_EQUAL(result, -EMFILE);
    close(last);
    EXPECT(open("/dev/null") >= 0);
}

/* Neighbours with different protections cannot merge, so this takes hundreds of regions. */
FAULTLINE_CASE(address_space)
{
    for (int round = 0; round < 2; round++) {
        SPAWN({
            void *result = NULL;

            for (int i = 0; !is_error(result); i++)
                result = mmap(NULL, PAGES(1024), i % 2 ? PROT_READ : PROT_NONE, ANONYMOUS, -1, 0);
            EXPECT_EQUAL(result, -ENOMEM);
        });
        join(1);
        crowd_out();
    }
}
