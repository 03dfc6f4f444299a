/* mmu CASE: the bits of a frame that has several entries, and a table that cannot be made. */
#include "user/runtime/cases.h"

#define FEW 8

/* One view writes, and is neither the first nor the last to map the frames. */
FAULTLINE_CASE(dirty_for_another)
{
    int file = must(create("data", O_RDWR), "create a file");
    char *views[3];

    write_all(file, map_stamped(FEW), PAGES(FEW));
    munmap(map_stamped(3 * MORE_THAN_FITS), PAGES(3 * MORE_THAN_FITS));
    for (int i = 0; i < 3; i++) {
        views[i] = mmap(NULL, PAGES(FEW), READ_WRITE, MAP_SHARED, file, 0);
        verify(views[i], 0, FEW, 1);
    }
    change(views[1], 0, FEW, 1, 2);
    munmap(map_stamped(3 * MORE_THAN_FITS), PAGES(3 * MORE_THAN_FITS));
    verify(views[0], 0, FEW, 2);
}

#define TABLE_SPAN PAGES(1024)
#define COPIED     200 /* tables, by each fork */
#define TABLES     700 /* the rest need more than the kernel keeps back, and than one fork does */

static void use_tables(const volatile char *start, uint32_t count)
{
    for (uint32_t table = 0; table < count; table++)
        EXPECT_EQUAL(start[table * TABLE_SPAN], 0);
}

/* Children use the kernel's memory up, and keep it until this process has gone. */
static void ask_for_too_many_tables(void)
{
    char *start = map_pages(TABLES * 1024), token;
    struct gate hold = gate_new();
    int pid;

    use_tables(start, COPIED);
    while ((pid = fork()) > 0)
        continue;
    if (pid == 0) {
        close(hold.ends[1]);
        exit(read(hold.ends[0], &token, 1));
    }
    EXPECT_EQUAL(pid, -ENOMEM);
    use_tables(start, TABLES);
}

FAULTLINE_CASE(no_memory_for_a_table)
{
    EXPECT_EQUAL(ending(SPAWN(ask_for_too_many_tables())), KILLED_BY(SIGKILL));
}
