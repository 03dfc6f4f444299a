/* Keeps a string's latest items in a list, counts what they expand to, and plays them. */
#include "tools/reader/sequence.h"

#include <inttypes.h>
#include <string.h>

#include "tools/reader/format.h"

struct item {
    enum {
        PAGES,
        TICK,
        AGAIN, /* the `span` items before this one come `times` more times */
    } kind;
    size_t span;
    uint64_t times;
    struct range range;
};

static struct item items[2 * MOST_REPEATED];
static size_t kept;
static uint64_t played; /* items that have left the list */

/* What has been added, as each open bracket found it. */
static struct tally {
    uint64_t items, steps;
} added, at_bracket[MOST_DEPTH];

static unsigned depth;
static uint64_t expanded;

void sequence_open(void)
{
    kept = played = depth = expanded = 0;
    added = (struct tally){0};
}

unsigned sequence_depth(void)
{
    return depth;
}

/* It calls itself no deeper than the brackets nest. */
static void play(const struct item *from, const struct item *end) // NOLINT(misc-no-recursion)
{
    for (const struct item *item = from; item < end; item++) {
        if (item->kind == PAGES)
            range_emit(&item->range);
        else if (item->kind == TICK)
            emit_tick();
        for (uint64_t left = item->times; left > 0; left--)
            play(item - item->span, item);
    }
}

/* Plays all but the groups that are open, and still short enough to be repeated. */
static void make_room(void)
{
    uint64_t keep_from = added.items;

    for (unsigned level = depth; level-- > 0;)
        if (added.items - at_bracket[level].items <= MOST_REPEATED)
            keep_from = at_bracket[level].items;

    size_t count = keep_from - played;
    play(items, items + count);
    kept -= count;
    played += count;
    memmove(items, items + count, kept * sizeof *items);
}

static void add(const struct item *item, uint64_t steps)
{
    items[kept++] = *item;
    added.items++;
    added.steps += steps;
    if (kept == LENGTH(items))
        make_room();
}

static bool nothing_waits(void)
{
    return kept == 0 && depth == 0;
}

void sequence_add_page(const struct term *term)
{
    if (nothing_waits())
        emit_term(term);
    else
        add(&(struct item){PAGES, .range = {*term, .length = 1}}, 1);
}

void sequence_add_tick(void)
{
    if (nothing_waits())
        emit_tick();
    else
        add(&(struct item){TICK}, 1);
}

static void count_expansion(uint64_t steps, uint64_t times, struct excerpt where)
{
    if (times > 0 && steps > (reading.most_expanded - expanded) / times)
        refuse_excerpt(where,
                       "passes the limit of %" PRIu64 " references that ranges and repetitions may "
                       "make here: use smaller numbers",
                       reading.most_expanded);
    expanded += steps * times;
}

void sequence_add_range(const struct range *range, struct excerpt dots)
{
    count_expansion(range->length, 1, dots);
    if (!reading.page_size && range->length >= pages_allowed())
        refuse_excerpt(dots, "passes the limit of %u distinct pages: use a shorter range",
                       pages_allowed());
    if (range->length > 0)
        add(&(struct item){PAGES, .range = *range}, range->length);
}

void sequence_open_group(const char *at)
{
    if (depth == MOST_DEPTH)
        refuse(at, "passes the limit of %d brackets that may nest: remove some", MOST_DEPTH);
    at_bracket[depth++] = added;
}

void sequence_close_group(uint64_t times, const char *at)
{
    struct tally before = at_bracket[--depth];
    uint64_t span = added.items - before.items, steps = added.steps - before.steps;

    if (times == 1)
        return;
    if (span == 0 || times == 0)
        refuse(at, "repeats nothing: write a repetition as in (1 2 3) x 4");
    if (span > MOST_REPEATED)
        refuse(at, "repeats more than the limit of %d written pages: use ranges, or write it out",
               MOST_REPEATED);
    count_expansion(steps, times - 1, excerpt_between(at, line_end(at)));
    add(&(struct item){AGAIN, span, times - 1}, steps * (times - 1));
}

void sequence_finish(void)
{
    play(items, items + kept);
}
