/* Tells the policy a history that leads to the starting state, and then sets the rest. */
#include "kernel/instruments/string_start.h"

#include "lib/string.h"

/* A pool always fills its lowest free frame. So we take the numbers that must wait, and give them
 * back one at a time. */
static struct {
    const struct start *start;
    struct pool *pool;
    unsigned end;     /* the numbers below this were taken */
    unsigned offered; /* entries of the start whose number has been given back */
} waiting;

void start_offer_frame(const struct pool *pool)
{
    if (pool != waiting.pool || pool->joined < waiting.offered)
        return;

    struct bitmap *numbers = &waiting.pool->numbers;
    if (waiting.offered < waiting.start->length) {
        bitmap_give_back(numbers, waiting.start->frames[waiting.offered++].number, 1);
        return;
    }
    for (unsigned number = 0; number < waiting.end; number++)
        if (!pool->frames[number])
            bitmap_give_back(numbers, number, 1);
    waiting.pool = NULL;
}

static void load_pages(const struct start *start, struct pool *pool)
{
    waiting.start = start;
    waiting.pool = pool;
    for (unsigned i = 0; i < start->length; i++)
        waiting.end = MAX(waiting.end, start->frames[i].number + 1);
    bitmap_take(&pool->numbers, 0, waiting.end);

    for (unsigned i = 0; i < start->pages; i++) {
        start_offer_frame(pool);
        start_set_time(start->frames[i].loaded);
        start_load(start->frames[i].page);
    }
}

static bool value_is_named(const char *name)
{
    return policy.value_name && strcmp(policy.value_name, name) == 0;
}

static bool value_is_time(void)
{
    return value_is_named("last use") || policy.on_load == last_use_stamp ||
           policy.on_tick == last_use_collect;
}

/* A policy that describes its frames in words may keep anything there, such as a list's number. */
static bool value_is_count(void)
{
    return !value_is_time() && !policy.needs_future && (policy.value_name || !policy.describe);
}

void start_apply(const struct start *start, struct pool *pool)
{
    bool sets_counts = start->has_counts && value_is_count();

    load_pages(start, pool);
    for (unsigned i = 0; i < start->pages; i++) {
        const struct start_frame *entry = &start->frames[start->frames[i].used];
        struct frame *frame = pool->frames[entry->number];

        /* If the policy counts this use and ranks the page, it ranks it by the right count. */
        if (sets_counts)
            frame->value = entry->count - 1ull;
        start_set_time(entry->last_use);
        start_refer(frame);
        if (sets_counts)
            frame->value = entry->count;
        /* A policy that sees references has just stamped the page, by a clock of its own choice. */
        if (start->window || (value_is_time() && !policy.on_reference))
            frame->value = entry->last_use;
    }
    for (const struct start_frame *entry = start->frames; entry < start->frames + start->pages;
         entry++)
        start_set_bits(pool->frames[entry->number], entry->referenced, entry->dirty);
    start_set_time(start->now);
    pool->hand = start->hand;
}
