/* Does to a policy what the kernel may do and a reference string cannot: its pool changes size and
 * has gaps, and pages are freed, locked, read ahead, renamed, evicted without being chosen, and
 * kept or put back after being chosen.
 *
 *     churn steady|rough [SETTING...]
 *
 * Prints each victim. Then it streams fresh pages through the pool, gaps and all, and prints how
 * many of the pages that were there before have outlived the stream. */
#include "tests/policies/churn.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "kernel/instruments/setting_words.h"
#include "lib/random.h"
#include "mm/observer.h"

#define STEPS      5000
#define MOST_PAGES 1024

const char policy_name[] = "under test";
struct mechanism *const mechanisms[] = {NULL};
const struct observer *const observers[] = {NULL};

static struct frame frames[MOST_PAGES]; /* page i uses frames[i] whenever it is in memory */
static unsigned renamed_by[MOST_PAGES]; /* a fork can give a page the name of another */
static struct pool *pool;
static uint64_t draws;
static uint32_t ticks;

void panic(const char *pattern, ...)
{
    va_list arguments;

    va_start(arguments, pattern);
    vfprintf(stderr, pattern, arguments);
    va_end(arguments);
    exit(1);
}

void frame_schedule_write(struct frame *frame)
{
    if (!frame->dirty)
        panic("a write was scheduled for a clean page");
    frame->writing = true;
}

page_id_t frame_page(const struct frame *frame)
{
    return (frame - frames) ^ renamed_by[frame - frames];
}

uint64_t pool_page_number(const struct pool *unused, page_id_t page)
{
    return page;
}

/* Three processes, whose virtual times differ. */
uint32_t frame_now(const struct frame *frame)
{
    return ticks / (1 + (frame - frames) % 3);
}

uint64_t future_next_use(void)
{
    return random_below(&draws, 4) ? random_next(&draws) : NEVER;
}

static void drop(struct frame *frame)
{
    if (frame->state == FRAME_IN_USE)
        pool_withdraw(frame, NOT_AS_VICTIM);
    pool_leave(frame);
    *frame = (struct frame){0};
    renamed_by[frame - frames] = 0;
}

/* To make room for the page of `faulting`; if that is NULL, as a daemon does. */
static struct frame *take_victim(const struct frame *faulting)
{
    page_id_t wanted = faulting ? frame_page(faulting) : NO_FAULTING_PAGE;

    pool->fault = &wanted;

    struct frame *victim = pool_nominate(pool);
    pool->fault = NULL;
    printf("victim %u\n", (unsigned)frame_page(victim));
    pool_withdraw(victim, AS_VICTIM);
    return victim;
}

static void load(struct frame *frame)
{
    while (pool->joined >= pool->size && pool->admitted > 0)
        drop(take_victim(frame));
    pool_join(pool, frame);
    pool_admit(frame);
}

static void touch(struct frame *frame, bool write)
{
    bool fault = !frame->pool;

    if (fault)
        load(frame);
    frame->referenced = !fault || settings.ref_on_load;
    frame->dirty |= write;
    if (frame->state == FRAME_IN_USE)
        pool_reference(frame);
}

static void override_victim(void)
{
    struct frame *needed = take_victim(NULL);

    drop(take_victim(NULL));
    pool_admit(needed);
}

/* One frame always stays unlocked, so that a load can find room. */
static void lock_or_unlock(struct frame *frame)
{
    if (frame->state == FRAME_LOCKED) {
        pool_admit(frame);
    } else if (frame->pool && pool->admitted > 1) {
        pool_withdraw(frame, NOT_AS_VICTIM);
        frame->state = FRAME_LOCKED;
    }
}

static void disturb(struct frame *frame)
{
    unsigned roll = random_below(&draws, 100);

    if (roll < 1) {
        pool->size = random_below(&draws, settings.frames + 1);
    } else if (roll < 2) {
        while (pool->admitted > 0 && random_below(&draws, 16))
            drop(take_victim(NULL));
    } else if (roll < 7 && pool->admitted > 1) {
        override_victim();
    } else if (roll < 12) {
        lock_or_unlock(frame);
    } else if (roll < 20) {
        (frame->pool ? drop : load)(frame);
    } else if (roll < 30) {
        ticks++;
        pool_tick(pool);
    } else if (roll < 33) {
        renamed_by[frame - frames] = random_below(&draws, 4);
    } else if (roll < 35 && frame->state == FRAME_IN_USE) {
        pool_withdraw(frame, AS_VICTIM); /* as MADV_PAGEOUT does */
        drop(frame);
    } else if (roll < 36 && pool->admitted > 0 && !frame->pool) {
        pool_nominate(pool); /* swap has no room for it, so the fault tries again */
        load(frame);
    } else if (frame->writing) {
        frame->writing = frame->dirty = false;
    }
}

static unsigned count_survivors(unsigned pages)
{
    unsigned survivors = 0;

    for (unsigned page = pages; page < MOST_PAGES; page++)
        touch(&frames[page], false);
    for (unsigned page = 0; page < pages; page++)
        survivors += frames[page].state == FRAME_IN_USE;
    return survivors;
}

int main(int argc, char **argv)
{
    bool steady = !strcmp(argv[1], "steady");

    for (int i = 2; i < argc; i++)
        if (settings_assign(argv[i]))
            panic("bad setting %s", argv[i]);
    settings_finish();
    draws = settings.seed;
    pool = pool_init(calloc(1, pool_bytes(settings.frames)), settings.frames);

    unsigned pages = MIN(4 * settings.frames, MOST_PAGES / 2);
    for (unsigned step = 0; step < STEPS; step++) {
        /* Low pages are the more popular. */
        unsigned page = random_below(&draws, 1 + random_below(&draws, pages));

        touch(&frames[page], random_below(&draws, 3) == 0);
        if (!steady)
            disturb(&frames[random_below(&draws, pages)]);
        if (check_policy)
            check_policy(pool, steady);
    }
    printf("survivors %u\n", count_survivors(pages));
    return 0;
}
