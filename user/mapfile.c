/* mapfile read|shared|private [SIZE [PROCESSES]]: has several processes use one file at once. Each
 * checks every page four times, and then changes a few pages of its own. They reach the file with
 * read and write, or through a shared mapping, or through a private one. */
#include "user/runtime/stamps.h"

#define PASSES         4
#define CHANGED_EACH   4 /* pages */
#define MOST_PROCESSES 16

enum way {
    BY_READ,
    BY_SHARED,
    BY_PRIVATE
};

static int make_file(uint32_t pages)
{
    int file = must(create("/tmp/mapfile", O_RDWR | O_EXCL), "create the file");
    char *page = map_pages(1);

    syscall(SYS_UNLINK, "/tmp/mapfile");
    for (uint32_t number = 0; number < pages; number++) {
        memset(page, 0, PAGE_SIZE);
        page_change(page, number, 0, 1);
        write_all(file, page, PAGE_SIZE);
    }
    munmap(page, PAGE_SIZE);
    return file;
}

static char *load(enum way way, int file, uint32_t pages)
{
    size_t size = pages * PAGE_SIZE;

    if (way != BY_READ)
        return (char *)must((int)mmap(NULL, size, PROT_READ | PROT_WRITE,
                                      way == BY_SHARED ? MAP_SHARED : MAP_PRIVATE, file, 0),
                            "map the file");

    char *copy = map_pages(pages);
    must(pread(file, copy, size, 0), "read the file");
    return copy;
}

/* Nobody changes a page until all have finished reading, which is when `gate` has no writer. */
static void use(enum way way, int file, uint32_t pages, uint32_t first, const int gate[2])
{
    char *start = load(way, file, pages), nothing;

    for (int pass = 0; pass < PASSES; pass++) {
        for (uint32_t number = 0; number < pages; number++)
            page_check(start + number * PAGE_SIZE, number, 1);
        sleep_ms(100); /* so that the processes take turns */
    }
    close(gate[1]);
    read(gate[0], &nothing, 1);
    for (uint32_t number = first; number < first + CHANGED_EACH; number++) {
        page_change(start + number * PAGE_SIZE, number, 1, 2);
        if (way == BY_READ)
            must(pwrite(file, start + number * PAGE_SIZE, PAGE_SIZE, number * PAGE_SIZE), "write");
    }
}

int main(int argc, char **argv)
{
    static const char *const ways[] = {"read", "shared", "private"};
    enum way way = 0;

    while (argc > 1 && way < LENGTH(ways) && strcmp(argv[1], ways[way]) != 0)
        way++;
    require_usage(argc > 1 && argc <= 4 && way < LENGTH(ways),
                  "read|shared|private [SIZE [PROCESSES]]");

    uint32_t pages = argc > 2 ? parse_size(argv[2]) : 64;
    uint32_t count = argc > 3 ? parse_number(argv[3], "PROCESSES", 1, MOST_PROCESSES) : 4;
    if (pages < count * CHANGED_EACH)
        refuse("SIZE must be at least %u pages for each process", CHANGED_EACH);

    int file = make_file(pages), gate[2], status = 0;
    must(pipe(gate), "make a pipe");
    for (uint32_t i = 0; i < count; i++) {
        if (must(fork(), "fork") == 0) {
            use(way, file, pages, i * CHANGED_EACH, gate);
            exit(0);
        }
    }
    close(gate[1]);
    while (waitpid(-1, &status, 0) > 0)
        if (status)
            fail("a process ended with status %d", status_code(status));

    uint32_t changed = way == BY_PRIVATE ? 0 : count * CHANGED_EACH;
    char *page = map_pages(1);
    for (uint32_t number = 0; number < count * CHANGED_EACH; number++) {
        must(pread(file, page, PAGE_SIZE, number * PAGE_SIZE), "read the file");
        page_check(page, number, number < changed ? 2 : 1);
    }
    print("mapfile: %u pages of the file changed, all correct\n", changed);
    return 0;
}
