/* What the test programs share. */
#include "user/runtime/cases.h"

void expect_equal(int found, int expected, const char *text, int line)
{
    if (found != expected)
        fail("line %d: expected %d, found %d: %s", line, expected, found, text);
}

void change(char *start, uint32_t first, uint32_t count, version_t old, version_t new)
{
    for (uint32_t page = first; page < first + count; page++)
        page_change(start + PAGES(page), page, old, new);
}

void verify(const char *start, uint32_t first, uint32_t count, version_t version)
{
    for (uint32_t page = first; page < first + count; page++)
        page_check(start + PAGES(page), page, version);
}

char *map_stamped(uint32_t count)
{
    char *start = map_pages(count);

    change(start, 0, count, 0, 1);
    return start;
}

char *map_at(char *start, uint32_t count)
{
    EXPECT_EQUAL(mmap(start, PAGES(count), READ_WRITE, ANONYMOUS | MAP_FIXED, -1, 0), start);
    return start;
}

void crowd_out(void)
{
    must(munmap(map_stamped(MORE_THAN_FITS), PAGES(MORE_THAN_FITS)), "unmap");
}

void lock_self(void)
{
    extern char program_start[] __asm__("__executable_start"), program_end[] __asm__("_end");
    char *stack = (char *)__builtin_frame_address(0) - PAGE_SIZE;

    *(volatile char *)stack = 0; /* mlock does not grow the stack */
    for (char *page = program_start, state; page < program_end; page += PAGE_SIZE)
        if (syscall(SYS_MINCORE, page, PAGE_SIZE, &state) == 0) /* some linkers leave a gap */
            must(syscall(SYS_MLOCK, page, PAGE_SIZE), "lock the program");
    must(syscall(SYS_MLOCK, stack, program_name - stack), "lock the stack");
}

uint32_t resident(const char *start, uint32_t count)
{
    uint32_t total = 0;

    for (uint32_t page = 0; page < count; page++) {
        uint8_t state = 0;

        must(syscall(SYS_MINCORE, start + PAGES(page), PAGE_SIZE, &state), "ask what is resident");
        total += state & 1;
    }
    return total;
}

void page_out(char *start, uint32_t count)
{
    char *others = map_pages(MORE_THAN_FITS);

    EXPECT_EQUAL(madvise(start, PAGES(count), MADV_PAGEOUT), 0);
    sleep_ms(1000);
    verify(others, 0, MORE_THAN_FITS, 0);
    munmap(others, PAGES(MORE_THAN_FITS));
    EXPECT_EQUAL(resident(start, count), 0);
}

int ending(int pid)
{
    int status = 0;

    must(waitpid(pid, &status, 0), "wait");
    return status_code(status);
}

void join(int count)
{
    while (count-- > 0)
        EXPECT_EQUAL(ending(-1), 0);
}

static bool survives(int pid)
{
    int status = ending(pid);

    EXPECT(status == 0 || status == KILLED_BY(SIGSEGV));
    return status == 0;
}

bool can_read(const char *byte)
{
    return survives(SPAWN((void)*(const volatile char *)byte));
}

bool can_write(char *byte)
{
    return survives(SPAWN(*(volatile char *)byte = 1));
}

struct gate gate_new(void)
{
    struct gate gate = {0};

    must(pipe(gate.ends), "make a pipe");
    return gate;
}

void gate_wait(struct gate gate)
{
    char token;

    EXPECT_EQUAL(read(gate.ends[0], &token, 1), 1);
}

void gate_open(struct gate gate)
{
    write_all(gate.ends[1], "!", 1);
}
