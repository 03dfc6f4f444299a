/* unshare CASE: the corners of copying a shared page. */
#include "user/runtime/cases.h"

extern char code_start[] __asm__("__executable_start"), code_end[] __asm__("_etext");

/* The lock is on the page, so it moves to the copy. */
FAULTLINE_CASE(locked)
{
    struct gate done = gate_new();
    char *page = map_stamped(1);

    must(syscall(SYS_MLOCK, page, PAGE_SIZE), "lock");
    SPAWN(gate_wait(done));
    change(page, 0, 1, 1, 2);
    crowd_out();
    EXPECT_EQUAL(resident(page, 1), 1);
    gate_open(done);
    join(1);
}

/* Only the child has the page in memory, so it keeps the frame, and the parent the slot. */
FAULTLINE_CASE(only_mapper)
{
    char *page = map_stamped(1);

    page_out(page, 1);
    SPAWN({
        lock_self();
        uint64_t copies = read_counters(COUNTERS_SELF).cow_copies;

        change(page, 0, 1, 1, 2);
        EXPECT_EQUAL(read_counters(COUNTERS_SELF).cow_copies, copies);
    });
    join(1);
    verify(page, 0, 1, 1);
}

/* Under fifo, in 64 frames: the page to be copied is the very one that the policy would evict. */
FAULTLINE_CASE(next_victim)
{
    char *pages = map_stamped(3);

    SPAWN({
        sleep_ms(100); /* until the parent has taken its own faults */
        lock_self();
        while (resident(pages, 1))
            verify(map_pages(1), 0, 1, 0);
        uint64_t reads = read_counters(COUNTERS_SELF).page_ins;

        change(pages, 1, 1, 1, 2);
        EXPECT_EQUAL(read_counters(COUNTERS_SELF).page_ins, reads);
    });
    join(1);
    verify(pages, 0, 3, 1);
}

static void write_all_at_once(int writers)
{
    char *pages = map_stamped(writers);

    for (int writer = 0; writer < writers; writer++) {
        SPAWN({
            for (int i = 0; i < writers; i++)
                change(pages, (writer + i) % writers, 1, 1, 2 + writer);
            verify(pages, 0, writers, 2 + writer);
        });
    }
    join(writers);
    verify(pages, 0, writers, 1);
}

/* In 12 frames, the writers come to outnumber them. One that must wait in line lets go of the page
 * that it came to copy, and may find it gone. */
FAULTLINE_CASE(crowd)
{
    for (int writers = 8; writers <= 16; writers += 2)
        write_all_at_once(writers);
}

/* Shares pages with a child, makes itself the larger of the two, and writes to them all. */
static void outgrow(struct gate done)
{
    char *shared = map_stamped(MORE_THAN_FITS / 2);

    SPAWN(gate_wait(done));
    map_stamped(MORE_THAN_FITS / 4);
    /* With its code locked in, only a copy can be what needs the frame. */
    must(syscall(SYS_MLOCK, code_start, code_end - code_start), "lock the code");
    change(shared, 0, MORE_THAN_FITS / 2, 1, 2);
}

/* In 64 frames with --swap 0, the copies do not fit, and the writer is killed as it makes one. */
FAULTLINE_CASE(no_room)
{
    struct gate done = gate_new();
    int status = ending(SPAWN(outgrow(done)));

    EXPECT(status == 0 || status == KILLED_BY(SIGKILL));
    gate_open(done);
}
