/* blamed CASE N: faults that `faultline profile` must find the line and the data of. The tests find
 * each line by the word in its comment. */
#include <fcntl.h>
#include <sys/syscall.h>

#include "lib/faultline.h"
#include "tests/linux/cases.h"

#define PAGES 64

static char tall[PAGES][PAGE_SIZE], wide[PAGES * PAGE_SIZE];

static long long go_down_columns(int columns)
{
    for (int column = 0; column < columns; column++)
        for (int row = 0; row < PAGES; row++)
            ((volatile char *)tall[row])[column] = 1; /* COLUMNS */
    return 0;
}

/* In few frames, each of these calls goes on after the stack's page has been evicted. */
static long long call_the_library(int value)
{
    char *volatile block = malloc(sizeof wide); /* MALLOC */
    int file = open("notes", O_RDWR | O_CREAT, 0644);

    memset(block, value, sizeof wide);                                    /* MEMSET */
    memcpy(wide, block, sizeof wide - value);                             /* MEMCPY */
    insist(write(file, wide, sizeof wide) > 0, "write");                  /* WRITE */
    block = realloc(block, 4 * sizeof wide);                              /* REALLOC */
    insist(pread(file, block + sizeof wide, sizeof wide, 0) > 0, "read"); /* READ */
    free(block);
    return 0;
}

/* The child uses its parent's mapping, and then becomes another program. */
static long long fork_and_execute(int pages)
{
    char *volatile inherited =
        mmap(NULL, sizeof wide, READ_WRITE, MAP_SHARED | MAP_ANON, -1, 0); /* MAP */

    if (fork() == 0) {
        memset(inherited, 1, (size_t)pages * PAGE_SIZE); /* CHILD */
        execl("/bin/matrix", "matrix", "128", "columns", NULL);
    }
    wait_for_all();
    return 0;
}

/* Code that is made as the program runs has no rules. */
static long long call_made_code(int pages)
{
    static const unsigned char touch[] = {0x8b, 0x44, 0x24, 0x04, 0xfe, 0x00, 0xc3}; /* ++*page */
    void (*code)(char *page) = memcpy(map(1, READ_WRITE | PROT_EXEC, -1), touch, sizeof touch);

    for (int page = 0; page < pages; page++)
        code(tall[page]);
    return 0;
}

/* Prints the kernel's own list of frames after each round, and then exits with nothing changed.
 * Each wait is longer than the gap between two pictures of a film. */
static long long show_frames(int rounds)
{
    static _Alignas(PAGE_SIZE) char text[PAGE_SIZE];

    for (int round = 0; round < rounds + 2; round++) {
        for (int page = 0; page < 5 && round < rounds; page++)
            page % 2 ? (void)read_pages(tall[rand() % PAGES], 1)
                     : write_pages(tall[rand() % PAGES], 1);
        syscall(SYS_getpid); /* so that the next call has all the pages that it needs */
        for (volatile int wait = 0; wait < 3000; wait++)
            continue;
        syscall(SYS_write, 1, text, syscall(SYS_INSPECT, VIEW_FRAMES, 0, text, sizeof text));
    }
    return syscall(SYS_exit_group, 0);
}

int main(int count, char **words)
{
    static const struct named_case cases[] = {
        {"columns", go_down_columns}, {"library", call_the_library}, {"fork", fork_and_execute},
        {"made", call_made_code},     {"frames", show_frames},       {NULL}};

    return run_case(cases, count, words);
}
