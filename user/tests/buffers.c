/* buffers CASE: a system call's buffer just works, wherever its pages are and however many. */
#include "user/runtime/cases.h"

/* Sends the pages at `from` to a child, which reads them into `to` and expects `version`. */
static void transfer(const char *from, char *to, uint32_t pages, version_t version)
{
    struct gate channel = gate_new();

    SPAWN({
        close(channel.ends[1]);
        EXPECT_EQUAL(read_all(channel.ends[0], to, PAGES(pages)), PAGES(pages));
        crowd_out(); /* what the kernel wrote must count as dirty */
        verify(to, 0, pages, version);
    });
    close(channel.ends[0]);
    EXPECT_EQUAL(write(channel.ends[1], from, PAGES(pages)), PAGES(pages));
    join(1);
}

CASE(untouched_source)
{
    transfer(map_pages(3), map_stamped(3), 3, 0);
}

CASE(untouched_target)
{
    transfer(map_stamped(3), map_pages(3), 3, 1);
}

CASE(swapped_out)
{
    char *from = map_stamped(3), *to = map_stamped(3);

    change(from, 0, 3, 1, 2);
    crowd_out();
    transfer(from, to, 3, 2);
    verify(to, 0, 3, 1);
}

CASE(larger_than_memory)
{
    enum {
        COUNT = 4 * MORE_THAN_FITS
    };

    transfer(map_stamped(COUNT), map_pages(COUNT), COUNT, 1);
}

CASE(unaligned)
{
    transfer(map_stamped(MORE_THAN_FITS), (char *)map_pages(MORE_THAN_FITS + 1) + 4001,
             MORE_THAN_FITS, 1);
}

CASE(one_large_read)
{
    char *start = map_stamped(MORE_THAN_FITS);

    EXPECT_EQUAL(read(open("/dev/zero"), start, PAGES(MORE_THAN_FITS)), PAGES(MORE_THAN_FITS));
    verify(start, 0, MORE_THAN_FITS, 0);
}

/* The page is resident and clean, with a copy in swap, when the kernel writes to it. */
CASE(clean_target)
{
    int zeros = open("/dev/zero");
    char *page = map_stamped(1);

    crowd_out();
    verify(page, 0, 1, 1);
    EXPECT_EQUAL(read(zeros, page, PAGE_SIZE), PAGE_SIZE);
    crowd_out();
    verify(page, 0, 1, 0);
}

/* The buffer is resident when read is called, and gone by the time there is something to read. */
CASE(evicted_while_blocked)
{
    struct gate channel = gate_new(), reading = gate_new();

    SPAWN({
        char *page = map_stamped(1);

        change(page, 0, 1, 1, 2);
        gate_open(reading);
        EXPECT_EQUAL(read_all(channel.ends[0], page, PAGE_SIZE), PAGE_SIZE);
        verify(page, 0, 1, 1);
    });
    gate_wait(reading);
    crowd_out();
    write_all(channel.ends[1], map_stamped(1), PAGE_SIZE);
    join(1);
}

CASE(vectors)
{
    struct gate channel = gate_new();
    char *from = map_stamped(1), *to = map_pages(1);
    uintptr_t *vector = (uintptr_t *)((char *)map_pages(2) + PAGE_SIZE) - 3;
    const uintptr_t halves[] = {(uintptr_t)from, 1000, (uintptr_t)from + 1000, PAGE_SIZE - 1000,
                                (uintptr_t)to,   3000, (uintptr_t)to + 3000,   PAGE_SIZE - 3000};

    memcpy(vector, halves, sizeof halves);
    crowd_out();
    EXPECT_EQUAL(syscall(SYS_WRITEV, channel.ends[1], vector, 2), PAGE_SIZE);
    crowd_out();
    EXPECT_EQUAL(syscall(SYS_READV, channel.ends[0], vector + 4, 2), PAGE_SIZE);
    verify(to, 0, 1, 1);
}

#define RECORD  100
#define RECORDS 1500 /* more than a pipe holds */

static void write_record(int file, bool in_two_pieces)
{
    static char record[RECORD];
    uintptr_t pieces[] = {(uintptr_t)record, 30, (uintptr_t)record + 30, RECORD - 30};

    EXPECT_EQUAL(in_two_pieces ? syscall(SYS_WRITEV, file, pieces, 2) : write(file, record, RECORD),
                 RECORD);
}

/* The reader takes all that is there, which must always be whole records. */
CASE(small_pipe_writes_are_atomic)
{
    char *buffer = map_pages(32);

    for (int in_two_pieces = 0; in_two_pieces < 2; in_two_pieces++) {
        struct gate channel = gate_new();
        int total = 0;

        SPAWN(for (int i = 0; i < RECORDS; i++) write_record(channel.ends[1], in_two_pieces));
        close(channel.ends[1]);
        sleep_ms(1000);
        for (int count; (count = read(channel.ends[0], buffer, PAGES(32))); total += count)
            EXPECT_EQUAL(count % RECORD, 0);
        EXPECT_EQUAL(total, RECORDS * RECORD);
        join(1);
    }
}
