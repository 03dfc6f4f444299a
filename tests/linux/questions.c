/* questions CASE NUMBER...: does what a question of lab 4 or lab 8 describes. */
#include <fcntl.h>

#include "tests/linux/cases.h"

static void forks(int owned, int children, int few, int more, int later)
{
    char *start = map(owned + 1, READ_WRITE, -1), token;
    int done[2], go[2];

    insist(pipe(done) == 0 && pipe(go) == 0, "pipe");
    write_pages(start, owned);
    for (int child = 0; child < children; child++) {
        if (fork() == 0) {
            write_pages(start, few);
            insist(write(done[1], "!", 1) == 1 && read(go[0], &token, 1) == 1, "a turn");
            write_pages(start, later);
            _exit(0);
        }
        insist(read(done[0], &token, 1) == 1, "a child's turn");
    }
    write_pages(start, more);
    for (int child = 0; child < children; child++)
        insist(write(go[1], "!", 1) == 1 && wait(NULL) > 0, "a child's end");
}

/* Each mapping stands for a process. It writes every `step`th page below `end`. */
static char *map_and_write(int file, int pages, int flags, int step, int end)
{
    char *start = mmap(NULL, (size_t)pages * PAGE_SIZE, READ_WRITE, flags, file, 0);

    insist(start != MAP_FAILED, "mmap");
    read_pages(start, pages);
    for (int page = 0; page < end; page += step)
        write_pages(start + page * PAGE_SIZE, 1);
    return start;
}

static void maps(int pages, int sharers, int copiers, int changed, int synced)
{
    int file = open("data", O_RDWR | O_CREAT, 0600);

    insist(ftruncate(file, pages * PAGE_SIZE) == 0, "the file");
    char *start = map_and_write(file, pages, MAP_SHARED, 1, pages);
    insist(msync(start, (size_t)pages * PAGE_SIZE, MS_SYNC) == 0, "the first msync");
    for (int i = 0; i < sharers; i++)
        map_and_write(file, pages, MAP_SHARED, 2 + i, changed);
    for (int i = 0; i < copiers; i++)
        map_and_write(file, pages, MAP_PRIVATE, 1, changed);
    insist(msync(start, (size_t)synced * PAGE_SIZE, MS_SYNC) == 0, "msync");
}

int main(int count, char **words)
{
    insist(count == 7, "usage");
    (strcmp(words[1], "forks") == 0 ? forks : maps)(atoi(words[2]), atoi(words[3]), atoi(words[4]),
                                                    atoi(words[5]), atoi(words[6]));
    return 0;
}
