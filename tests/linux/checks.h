/* What the programs here share whose cases check themselves: `NAME CASE` runs one, and prints "ok"
 * or the line that failed. tests/test_course_programs.py finds the cases by the macro. */
#pragma once

#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier): for Linux's own calls
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdint.h>
#include <sys/resource.h>
#include <sys/stat.h>

#include "tests/linux/cases.h"

#define PAGES(count) ((count)*PAGE_SIZE)

#define CHECK(holds)        check(!!(holds), __LINE__)
#define FAILS(call, number) CHECK((errno = 0, (long)(call) == -1) && errno == (number))

static inline void check(int holds, int line)
{
    if (!holds) {
        printf("line %d failed, with errno %d\n", line, errno);
        exit(1);
    }
}

#define CASE(name)                                                                                 \
    static void case_##name(void);                                                                 \
    __attribute__((constructor)) static void find_##name(int count, char **words)                  \
    {                                                                                              \
        if (count == 2 && strcmp(words[1], #name) == 0)                                            \
            chosen = case_##name;                                                                  \
    }                                                                                              \
    static void case_##name(void)
#define FAULTLINE_CASE(name) CASE(name) /* qemu-i386 is no guide to it */

static void (*chosen)(void);

/* Runs the statements in a child, and gives its status as a shell would. */
#define IN_CHILD(...)                                                                              \
    ({                                                                                             \
        pid_t child = fork();                                                                      \
        if (child == 0) {                                                                          \
            __VA_ARGS__;                                                                           \
            _exit(0);                                                                              \
        }                                                                                          \
        ending_of(child);                                                                          \
    })

static inline int ending_of(pid_t child)
{
    int status = 0;

    CHECK(child > 0 && waitpid(child, &status, 0) == child);
    return WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status);
}

static inline int new_file(const char *name, int size)
{
    int file = open(name, O_RDWR | O_CREAT | O_EXCL, 0600);

    CHECK(file >= 0 && ftruncate(file, size) == 0);
    return file;
}

/* Anonymous, if `file` is -1. */
static inline char *map_shared(int pages, int file)
{
    char *start =
        mmap(NULL, PAGES(pages), READ_WRITE, MAP_SHARED | (file < 0 ? MAP_ANONYMOUS : 0), file, 0);

    CHECK(start != MAP_FAILED);
    return start;
}

static inline int byte_at(int file, int offset)
{
    unsigned char byte;

    return pread(file, &byte, 1, offset) == 1 ? byte : -1;
}

/* Evicts all that was in memory, in up to 64 frames. */
static inline void crowd_out(void)
{
    char *others = map(128, READ_WRITE, -1);

    write_pages(others, 128);
    munmap(others, PAGES(128));
}

int main(void)
{
    if (chosen)
        chosen();
    return !chosen || puts("ok") < 0;
}
