/* races CASE: what happens to a page while the disk is busy with it. A process that faults sleeps
 * until the transfer ends, so whoever runs next finds the page in transit. */
#include "user/runtime/cases.h"

#define CHILDREN 4
#define ROUNDS   12

enum act {
    READ,
    WRITE,
    UNMAP,
    DIE
};

static void act_on(char *page, enum act act, version_t mine)
{
    if (act == READ) {
        verify(page, 0, 1, 1);
    } else if (act == WRITE) {
        change(page, 0, 1, 1, mine);
        syscall(SYS_SCHED_YIELD);
        verify(page, 0, 1, mine);
    } else if (act == UNMAP) {
        munmap(page, PAGE_SIZE);
    }
}

/* The children share one swapped-out page, and are all let loose on it together. */
static void stampede(const enum act acts[CHILDREN])
{
    struct gate start = gate_new();

    for (int round = 0; round < CHILDREN; round++) {
        char *page = map_stamped(1);

        for (int child = 0; child < CHILDREN; child++)
            SPAWN(gate_wait(start), act_on(page, acts[(child + round) % CHILDREN], 2 + child));
        crowd_out();
        for (int child = 0; child < CHILDREN; child++)
            gate_open(start);
        join(CHILDREN);
        verify(page, 0, 1, 1);
    }
}

CASE(all_read)
{
    stampede((enum act[]){READ, READ, READ, READ});
}

CASE(all_write)
{
    stampede((enum act[]){WRITE, WRITE, WRITE, WRITE});
}

CASE(some_leave)
{
    stampede((enum act[]){READ, UNMAP, WRITE, DIE});
}

/* With read-ahead, one child sleeps for more frames while another wants the page it came for. */
CASE(all_scan)
{
    char *start = map_stamped(MORE_THAN_FITS);

    for (int child = 0; child < CHILDREN; child++)
        SPAWN(change(start, 0, MORE_THAN_FITS, 1, 2 + child));
    join(CHILDREN);
    verify(start, 0, MORE_THAN_FITS, 1);
}

/* Each victim is clean, so the only transfers are page-ins. */
static void page_in_forever(char *shared)
{
    for (;;)
        verify(shared, 0, MORE_THAN_FITS, 1);
}

/* Each page is new, so the only transfers are page-outs. */
static void page_out_forever(char *shared)
{
    for (;;)
        crowd_out();
}

static void copy_forever(char *shared)
{
    for (version_t version = 1;; version = next_version(version))
        change(shared, 0, MORE_THAN_FITS, version, next_version(version));
}

static void system_call_forever(char *shared)
{
    for (int zeros = open("/dev/zero");;)
        read_all(zeros, shared, PAGES(MORE_THAN_FITS));
}

/* Kills a child that does little but wait for the disk, a little later each round. Then uses the
 * frames and slots that it had. */
static void kill_during(void work(char *shared))
{
    struct gate started = gate_new();
    char *shared = map_stamped(MORE_THAN_FITS);

    for (int round = 0; round < ROUNDS; round++) {
        int child = SPAWN(gate_open(started), work(shared));

        gate_wait(started);
        sleep_ms(round * round);
        EXPECT_EQUAL(kill(child, SIGKILL), 0);
        verify(shared, 0, MORE_THAN_FITS, 1);
        EXPECT_EQUAL(ending(child), KILLED_BY(SIGKILL));
    }
}

CASE(kill_in_page_in)
{
    kill_during(page_in_forever);
}

CASE(kill_in_page_out)
{
    kill_during(page_out_forever);
}

CASE(kill_in_copy)
{
    kill_during(copy_forever);
}

CASE(kill_in_system_call)
{
    kill_during(system_call_forever);
}

/* A rival keeps evicting these pages, so some are on their way out as they are changed, forked,
 * moved, discarded or unmapped. */
CASE(change_in_page_out)
{
    int rival = SPAWN(page_out_forever(NULL));

    for (int round = 0; round < 5 * ROUNDS; round++) {
        char *start = map_stamped(6);

        sleep_ms(round);
        if (round % 5 == 0) {
            change(start, 0, 6, 1, 2);
            verify(start, 0, 6, 2);
        } else if (round % 5 == 1) {
            EXPECT_EQUAL(ending(SPAWN(change(start, 0, 6, 1, 2))), 0);
            verify(start, 0, 6, 1);
        } else if (round % 5 == 2) {
            start = mremap(start, PAGES(6), PAGES(6), MREMAP_MAYMOVE | MREMAP_FIXED, UNMAPPED);
            verify(start, 0, 6, 1);
        } else if (round % 5 == 3) {
            madvise(start, PAGES(6), MADV_DONTNEED);
            verify(start, 0, 6, 0);
        }
        munmap(start, PAGES(6));
    }
    kill(rival, SIGKILL);
    EXPECT_EQUAL(ending(rival), KILLED_BY(SIGKILL));
}
