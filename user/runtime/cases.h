/* The frame of a test program in user/tests/. Such a program is a set of cases, and has no main of
 * its own: `NAME CASE` runs one. tests/guest_cases.py finds the cases by these macros.
 *
 *   CASE(name)                 uses only Linux's calls, and exits 0 under qemu-i386 too
 *   FATAL_CASE(name, signal)   the same, but is ended by the signal
 *   FAULTLINE_CASE(name)       exits 0 on Faultline; it needs our calls, or what qemu-i386 lacks
 *
 * Cases are sized for 16 frames, unless their file says otherwise. */
#pragma once

#include "user/runtime/stamps.h"

struct test_case {
    const char *name;
    void (*run)(void);
    int signal;
};

/* The linker gathers the `test_cases` sections into one array. */
#define FATAL_CASE(name, signal)                                                                   \
    static void case_##name(void);                                                                 \
    __attribute__((used, section("test_cases"))) static const struct test_case entry_##name = {    \
        #name, case_##name, signal};                                                               \
    static void case_##name(void)
#define CASE(name)           FATAL_CASE(name, 0)
#define FAULTLINE_CASE(name) FATAL_CASE(name, 0)

#define EXPECT(condition)         EXPECT_EQUAL(!!(condition), true)
#define EXPECT_EQUAL(found, want) expect_equal((int)(found), (int)(want), #found, __LINE__)

void expect_equal(int found, int expected, const char *text, int line);

#define PAGES(count)    (PAGE_SIZE * (count))
#define READ_WRITE      (PROT_READ | PROT_WRITE)
#define ANONYMOUS       (MAP_PRIVATE | MAP_ANONYMOUS)
#define MORE_THAN_FITS  64                   /* pages */
#define UNMAPPED        ((char *)0x30000000) /* nothing is near here, on Linux or on Faultline */
#define KERNEL_TEXT     (KERNEL_BASE + 0x100000)
#define KILLED_BY(name) (128 + (name))

/* page_change and page_check, for `count` pages of the run at `start`, from page `first` on. */
void change(char *start, uint32_t first, uint32_t count, version_t old, version_t new);
void verify(const char *start, uint32_t first, uint32_t count, version_t version);

/* Maps `count` pages, and stamps them with version 1. */
char *map_stamped(uint32_t count);

/* Maps fresh pages at `start`, over whatever was there. */
char *map_at(char *start, uint32_t count);

/* Works through MORE_THAN_FITS other pages, so that what was in memory is evicted. */
void crowd_out(void);

/* Locks the program and its stack in memory, so that only a case's own pages can be victims. */
void lock_self(void);

/* How many of these pages are in memory, by mincore. */
uint32_t resident(const char *start, uint32_t count);

/* Evicts these pages by MADV_PAGEOUT. They could be reclaimed until their frames are reused, so
 * this then reads enough fresh pages to see to that, none of which needs the disk. */
void page_out(char *start, uint32_t count);

/* Runs the statements in a child, which then exits 0. Gives its pid. */
#define SPAWN(...)                                                                                 \
    ({                                                                                             \
        int spawned = must(fork(), "fork");                                                        \
        if (spawned == 0) {                                                                        \
            __VA_ARGS__;                                                                           \
            exit(0);                                                                               \
        }                                                                                          \
        spawned;                                                                                   \
    })

/* Waits for a child (-1: any), and returns its exit status, or KILLED_BY its signal. */
int ending(int pid);

/* Waits for `count` children, which must all exit 0. */
void join(int count);

/* Whether a child can read, or write, this byte and live. */
bool can_read(const char *byte);
bool can_write(char *byte);

/* Lets processes take turns: each gate_wait returns after one gate_open. */
struct gate {
    int ends[2];
};

struct gate gate_new(void);
void gate_wait(struct gate gate);
void gate_open(struct gate gate);
