/* What the programs here share: `NAME CASE NUMBER` runs one case, which prints one number. */
#pragma once

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#define PAGE_SIZE  4096
#define READ_WRITE (PROT_READ | PROT_WRITE)

struct named_case {
    const char *name;
    long long (*run)(int number);
};

static inline void insist(int holds, const char *what)
{
    if (!holds) {
        perror(what);
        exit(1);
    }
}

/* Of zeros, if `file` is -1. */
static inline char *map(int pages, int protection, int file)
{
    char *start = mmap(NULL, (size_t)pages * PAGE_SIZE, protection,
                       MAP_PRIVATE | (file < 0 ? MAP_ANONYMOUS : 0), file, 0);

    insist(start != MAP_FAILED, "mmap");
    return start;
}

static inline void write_pages(volatile char *start, int pages)
{
    for (int page = 0; page < pages; page++)
        start[page * PAGE_SIZE]++;
}

static inline long read_pages(const volatile char *start, int pages)
{
    long sum = 0;

    for (int page = 0; page < pages; page++)
        sum += start[page * PAGE_SIZE];
    return sum;
}

static inline void wait_for_all(void)
{
    for (int status; wait(&status) > 0;)
        insist(status == 0, "a child");
}

/* `cases` ends with one that has no name. */
static inline int run_case(const struct named_case *cases, int count, char **words)
{
    for (; count == 3 && cases->name; cases++)
        if (strcmp(cases->name, words[1]) == 0)
            return printf("%lld\n", cases->run(atoi(words[2]))) < 0;
    return 2;
}
