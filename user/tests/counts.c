/* counts CASE: the kernel's counters, held to exact numbers. Run these in 64 frames, with the
 * default mechanisms: read-ahead and the daemon would rightly change the numbers. */
#include "user/runtime/cases.h"

#define FRAMES 64
#define FEW    16 /* pages that fit beside the program */

#define PAGE_ALIGNED __attribute__((aligned(PAGE_SIZE)))

static struct counters before;

/* From here on, only a case's own pages count. */
static void hold_still(void)
{
    before = read_counters(COUNTERS_SELF); /* so that a child has its own copy of this to lock */
    lock_self();
}

static void start_counting(void)
{
    before = read_counters(COUNTERS_SELF);
}

#define RISE(counter) ((uint32_t)(read_counters(COUNTERS_SELF).counter - before.counter))

FAULTLINE_CASE(first_touches)
{
    hold_still();
    start_counting();

    char *start = map_pages(FEW);

    EXPECT_EQUAL(resident(start, FEW), 0);
    EXPECT_EQUAL(RISE(faults), 0);
    for (uint32_t page = 0; page < FEW; page++) {
        if (page % 2)
            verify(start, page, 1, 0);
        else
            change(start, page, 1, 0, 1);
        EXPECT_EQUAL(resident(start, FEW), page + 1);
        EXPECT_EQUAL(RISE(faults), page + 1);
    }
    EXPECT_EQUAL(RISE(zero_fills), FEW);
    EXPECT_EQUAL(RISE(page_ins) + RISE(page_outs) + RISE(replacements), 0);
}

/* The program's own pages are loaded on demand too: constants and data from its file, bss not. */
FAULTLINE_CASE(program_pages)
{
    static const char constants[PAGE_SIZE] PAGE_ALIGNED = {1};
    static char data[PAGE_SIZE] PAGE_ALIGNED = {2}, bss[PAGE_SIZE] PAGE_ALIGNED;
    const volatile char *pages[] = {bss, constants, data};

    for (int i = 0; i < 3; i++) {
        EXPECT_EQUAL(resident((const char *)pages[i], 1), 0);
        start_counting();
        EXPECT_EQUAL(RISE(faults), 0);
        EXPECT_EQUAL(*pages[i], i);
        EXPECT_EQUAL(RISE(faults), 1);
        EXPECT_EQUAL(RISE(page_ins), i > 0);
        EXPECT_EQUAL(resident((const char *)pages[i], 1), 1);
    }
}

/* 64 MiB: each page is written, evicted, reloaded, changed and evicted again. After that, reading
 * sends to the disk only what was still dirty. */
FAULTLINE_CASE(big)
{
    enum {
        COUNT = 16384
    };
    char *start = map_pages(COUNT);

    hold_still();
    start_counting();
    change(start, 0, COUNT, 0, 1);
    EXPECT_EQUAL(RISE(faults), COUNT);
    EXPECT_EQUAL(RISE(zero_fills), COUNT);
    EXPECT_EQUAL(RISE(page_ins), 0);
    EXPECT(RISE(page_outs) >= COUNT - FRAMES && RISE(page_outs) <= COUNT);

    start_counting();
    change(start, 0, COUNT, 1, 2);
    EXPECT_EQUAL(RISE(page_ins), RISE(faults));
    EXPECT(RISE(page_ins) >= COUNT - FRAMES && RISE(page_outs) >= COUNT - FRAMES);

    uint32_t dirty = resident(start, COUNT);

    EXPECT(dirty <= FRAMES);
    start_counting();
    verify(start, 0, COUNT, 2);
    verify(start, 0, COUNT, 2);
    EXPECT(RISE(page_ins) >= 2 * (COUNT - FRAMES));
    EXPECT(RISE(page_outs) <= dirty);
}

FAULTLINE_CASE(only_dirty_is_written)
{
    char *start = map_stamped(FEW);

    hold_still();
    start_counting();
    page_out(start, FEW);
    EXPECT_EQUAL(RISE(page_outs), FEW);
    verify(start, 0, FEW, 1);
    change(start, 0, 3, 1, 2);
    page_out(start, FEW);
    EXPECT_EQUAL(RISE(page_ins), FEW);
    EXPECT_EQUAL(RISE(page_outs), FEW + 3);
}

FAULTLINE_CASE(getrusage)
{
    char *start = map_stamped(FEW), *fresh = map_pages(5);
    struct rusage first = {0}, second = {0};

    hold_still();
    page_out(start, FEW);
    syscall(SYS_GETRUSAGE, RUSAGE_SELF, &first);
    verify(start, 0, FEW, 1);
    change(fresh, 0, 5, 0, 1);
    syscall(SYS_GETRUSAGE, RUSAGE_SELF, &second);
    EXPECT_EQUAL(second.major_faults - first.major_faults, FEW);
    EXPECT_EQUAL(second.minor_faults - first.minor_faults, 5);
}

/* Reading copies nothing, writing copies once, and the last owner has no one to copy from. */
FAULTLINE_CASE(copies)
{
    char *start = map_stamped(FEW);

    SPAWN({
        hold_still();
        start_counting();
        verify(start, 0, FEW, 1);
        EXPECT_EQUAL(RISE(cow_copies), 0);
        change(start, 0, 5, 1, 2);
        change(start, 0, 5, 2, 3);
        EXPECT_EQUAL(RISE(cow_copies), 5);
        EXPECT_EQUAL(RISE(faults), 0);
    });
    join(1);
    hold_still();
    start_counting();
    change(start, 0, FEW, 1, 2);
    EXPECT_EQUAL(RISE(cow_copies), 0);
}

/* Four processes fault on one swapped-out page, the later ones while it is in transit. Each exits
 * with the number of pages that it read. */
FAULTLINE_CASE(one_read_for_all)
{
    struct gate ready = gate_new(), go = gate_new();
    char *page = map_stamped(1);
    int reads = 0;

    page_out(page, 1);
    for (int child = 0; child < 4; child++) {
        SPAWN({
            verify(map_pages(1), 0, 1, 0); /* so that the code is in memory by the time it counts */
            start_counting();
            gate_open(ready);
            gate_wait(go);
            start_counting();
            verify(page, 0, 1, 1);
            exit(10 + RISE(page_ins));
        });
        gate_wait(ready);
    }
    write_all(go.ends[1], "go!!", 4);
    for (int child = 0; child < 4; child++)
        reads += ending(-1) - 10;
    EXPECT_EQUAL(reads, 1);
}

/* Reads the counters, runs a loop of four instructions that stores `stride` apart, and reads them
 * again, which takes three more. */
static void expect_instructions(uint32_t turns, char *target, uint32_t stride)
{
    struct counters readings[2] = {0}, *next = readings;
    uint32_t call = SYS_COUNTERS, left = turns;

    __asm__ volatile("   int $0x80\n"
                     "1: movb $1, (%%edi)\n"
                     "   add %[stride], %%edi\n"
                     "   dec %%esi\n"
                     "   jnz 1b\n"
                     "   mov %[call], %%eax\n"
                     "   add %%ecx, %%ebx\n"
                     "   int $0x80"
                     : "+a"(call), "+b"(next), "+S"(left), "+D"(target)
                     : "c"(sizeof *next),
                       "d"(COUNTERS_SELF), [call] "i"(SYS_COUNTERS), [stride] "m"(stride)
                     : "memory");
    EXPECT_EQUAL(readings[1].references - readings[0].references, 4 * turns + 3);
}

FAULTLINE_CASE(instructions)
{
    char *page = map_stamped(1);

    expect_instructions(1, page, 0);
    expect_instructions(1000, page, 0);
    expect_instructions(1000000, page, 0); /* through many ticks */
}

/* An instruction that faults and restarts counts once, and another process's do not count. */
FAULTLINE_CASE(instructions_interrupted)
{
    SPAWN(expect_instructions(1000000, map_pages(1), 0));
    expect_instructions(4 * FRAMES, map_pages(4 * FRAMES), PAGE_SIZE);
    join(1);
}
