/* equal CASE N: N pages that could be shared or compressed. Prints how many were found wrong. */
#include "tests/linux/cases.h"

#define WORDS (PAGE_SIZE / (int)sizeof(int))
#define KINDS 4

/* Only one page in three has words that all differ, so that it cannot be compressed. */
static int word_for(int page, int word)
{
    return page % 3 ? page : page * WORDS + word;
}

/* Reads fresh pages twice, and then writes a few. */
static long long zeros(int pages)
{
    char *start = map(pages, READ_WRITE, -1);
    long wrong = read_pages(start, pages) + read_pages(start, pages);

    write_pages(start, 4);
    return wrong + labs(read_pages(start, pages) - 4);
}

/* The pauses give a daemon time to see the pages before they are evicted. */
static char *fill_slowly(int pages, int kinds)
{
    char *start = map(pages, READ_WRITE, -1);

    for (int page = 0; page < pages; page++) {
        start[page * PAGE_SIZE] = (char)(1 + page % kinds);
        if (page % 16 == 15)
            usleep(200000);
    }
    return start;
}

static long long alike(int pages)
{
    volatile char *start = fill_slowly(pages, KINDS);
    long long wrong = 0;

    for (int pass = 0; pass < 4; pass++)
        for (int page = 0; page < pages; page++)
            wrong += start[page * PAGE_SIZE] != 1 + page % KINDS;
    for (int page = 0; page < pages; page++)
        start[page * PAGE_SIZE + 1] = (char)page;
    for (int page = 0; page < pages; page++)
        wrong += start[page * PAGE_SIZE + 1] != (char)page;
    return wrong;
}

/* Of every three pages, the second and the third are equal. */
static long long twins(int pages)
{
    volatile char *start = map(pages, READ_WRITE, -1);
    long long wrong = 0;

    for (int page = 0; page < pages; page++) {
        start[page * PAGE_SIZE + (page % 3 == 0)] = (char)(1 + page / 3);
        usleep(50000);
    }
    for (int page = 0; page < pages; page++)
        wrong += start[page * PAGE_SIZE + (page % 3 == 0)] != (char)(1 + page / 3);
    return wrong;
}

/* 64 processes have the pages, which are all equal, while they are evicted. */
static long long crowd(int pages)
{
    char *start = fill_slowly(pages, 1), byte;
    int gate[2];

    insist(pipe(gate) == 0, "pipe");
    for (int child = 1; child < 64; child++) {
        if (fork() == 0) {
            close(gate[1]);
            _exit(read(gate[0], &byte, 1) != 0 || read_pages(start, 8) != 8);
        }
    }
    int *others = (int *)map(1024, READ_WRITE, -1);
    for (int page = 0; page < 1024; page++)
        others[page * WORDS] = 1000 + page;

    unsigned char resident;
    insist(mincore(start, PAGE_SIZE, &resident) == 0 && !resident, "the pages are still in memory");
    close(gate[1]);
    wait_for_all();
    return labs(read_pages(start, pages) - pages);
}

static long long mixed(int pages)
{
    volatile int *start = (int *)map(pages, READ_WRITE, -1);
    long long wrong = 0;

    for (int pass = 0; pass < 3; pass++) {
        for (int i = 0; i < pages * WORDS; i++) {
            wrong += pass > 0 && start[i] != word_for(i / WORDS + pass - 1, i % WORDS);
            start[i] = word_for(i / WORDS + pass, i % WORDS);
        }
    }
    return wrong;
}

int main(int count, char **words)
{
    static const struct named_case cases[] = {
        {"zeros", zeros}, {"alike", alike}, {"twins", twins},
        {"crowd", crowd}, {"mixed", mixed}, {0},
    };

    return run_case(cases, count, words);
}
