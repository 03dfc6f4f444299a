/* residency CASE: the calls that ask or tell which pages are in memory. */
#include "user/runtime/cases.h"

CASE(discard)
{
    char *start = map_stamped(MORE_THAN_FITS);

    EXPECT_EQUAL(madvise(start + PAGE_SIZE, PAGES(MORE_THAN_FITS - 2), MADV_DONTNEED), 0);
    verify(start, 1, MORE_THAN_FITS - 2, 0);
    verify(start, 0, 1, 1);
    verify(start, MORE_THAN_FITS - 1, 1, 1);
}

CASE(discard_shared)
{
    char *start = map_stamped(MORE_THAN_FITS);

    SPAWN(madvise(start, PAGES(MORE_THAN_FITS), MADV_DONTNEED),
          change(start, 0, MORE_THAN_FITS, 0, 2));
    join(1);
    verify(start, 0, MORE_THAN_FITS, 1);
}

CASE(hints_change_nothing)
{
    static const int hints[] = {MADV_RANDOM, MADV_SEQUENTIAL, MADV_WILLNEED, MADV_PAGEOUT,
                                MADV_NORMAL};
    char *start = map_stamped(MORE_THAN_FITS);

    for (size_t i = 0; i < LENGTH(hints); i++) {
        EXPECT_EQUAL(madvise(start, PAGES(MORE_THAN_FITS), hints[i]), 0);
        change(start, 0, MORE_THAN_FITS, i + 1, i + 2);
    }
}

CASE(mincore)
{
    char *start = map_pages(3);

    EXPECT_EQUAL(resident(start, 3), 0);
    change(start, 1, 1, 0, 1);
    EXPECT_EQUAL(resident(start + PAGE_SIZE, 1), 1);
    EXPECT_EQUAL(resident(start, 3), 1);
    madvise(start, PAGES(3), MADV_DONTNEED);
    EXPECT_EQUAL(resident(start, 3), 0);
}

CASE(mlock)
{
    char *start = map_pages(4);

    EXPECT_EQUAL(syscall(SYS_MLOCK, start + PAGE_SIZE + 1, PAGE_SIZE), 0); /* parts of two pages */
    EXPECT_EQUAL(resident(start, 4), 2);
    change(start, 0, 4, 0, 1);
    crowd_out();
    EXPECT_EQUAL(resident(start + PAGE_SIZE, 2), 2);
    SPAWN(change(start, 0, 4, 1, 2), crowd_out(), verify(start, 0, 4, 2));
    join(1);
    change(start, 0, 4, 1, 3);
    crowd_out();
    EXPECT_EQUAL(resident(start + PAGE_SIZE, 2), 2);
    EXPECT_EQUAL(syscall(SYS_MUNLOCK, start, PAGES(4)), 0);
    crowd_out();
    verify(start, 0, 4, 3);
}

/* Locked pages count against a limit, until they are unlocked or unmapped or their owner exits. */
FAULTLINE_CASE(mlock_limit)
{
    EXPECT(syscall(SYS_MLOCK, map_pages(MORE_THAN_FITS), PAGES(MORE_THAN_FITS)) < 0);
    for (int round = 0; round < 8; round++) {
        char *start = map_pages(4);

        SPAWN(EXPECT_EQUAL(syscall(SYS_MLOCK, start, PAGES(4)), 0));
        join(1);
        EXPECT_EQUAL(syscall(SYS_MLOCK, start, PAGES(4)), 0);
        EXPECT_EQUAL(syscall(round % 2 ? SYS_MUNLOCK : SYS_MUNMAP, start, PAGES(4)), 0);
    }
}

FAULTLINE_CASE(page_out)
{
    char *start = map_stamped(4);

    page_out(start, 4);
    verify(start, 0, 4, 1);
}

FAULTLINE_CASE(bad_arguments)
{
    char *page = map_pages(1), state;

    EXPECT_EQUAL(madvise(page + 1, PAGE_SIZE, MADV_DONTNEED), -EINVAL);
    EXPECT_EQUAL(madvise(page, PAGE_SIZE, 999), -EINVAL);
    EXPECT_EQUAL(madvise(UNMAPPED, PAGE_SIZE, MADV_DONTNEED), -ENOMEM);
    EXPECT_EQUAL(syscall(SYS_MLOCK, UNMAPPED, PAGE_SIZE), -ENOMEM);
    EXPECT_EQUAL(syscall(SYS_MINCORE, page + 1, PAGE_SIZE, &state), -EINVAL);
    EXPECT_EQUAL(syscall(SYS_MINCORE, UNMAPPED, PAGE_SIZE, &state), -ENOMEM);
}

static int faults_of(int whose)
{
    struct rusage usage = {0};

    EXPECT_EQUAL(syscall(SYS_GETRUSAGE, whose, &usage), 0);
    return usage.minor_faults + usage.major_faults;
}

CASE(getrusage)
{
    int own = faults_of(RUSAGE_SELF), children = faults_of(RUSAGE_CHILDREN);

    crowd_out();
    EXPECT(faults_of(RUSAGE_SELF) >= own + MORE_THAN_FITS);
    EXPECT_EQUAL(faults_of(RUSAGE_CHILDREN), children);
    SPAWN(crowd_out());
    join(1);
    EXPECT(faults_of(RUSAGE_CHILDREN) >= children + MORE_THAN_FITS);
    EXPECT_EQUAL(syscall(SYS_GETRUSAGE, 99, map_pages(1)), -EINVAL);
}

FAULTLINE_CASE(discard_across_a_hole)
{
    char *start = map_stamped(5);

    munmap(start + PAGES(2), PAGE_SIZE);
    EXPECT_EQUAL(madvise(start + PAGE_SIZE, PAGES(3), MADV_DONTNEED), -ENOMEM);
    for (uint32_t page = 0; page < 5; page++)
        if (page != 2)
            verify(start, page, 1, page == 0 || page == 4);
}
