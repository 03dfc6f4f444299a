/* LRU's counts for every number of frames, from one pass (Mattson and others, 1970).
 *
 * With n frames LRU holds the top n pages of one stack, the same for every n. So a reference to the
 * page at depth d is a fault exactly when n < d. Here each entry of the stack has the time at which
 * it went on top, and a Fenwick tree counts the entries with later times.
 *
 * A freed page leaves a hole in the stack: an empty frame, for every n that reaches it. */
#include <inttypes.h>
#include <stdlib.h>

#include "tools/sim/command.h"

#define MOST_FRAMES (1 << 24)
#define FIRST_TIMES 1024
#define INFINITE    UINT32_MAX

/* What has a time, besides pages. */
#define NOTHING UINT32_MAX
#define HOLE    (UINT32_MAX - 1)

struct page {
    uint32_t time;       /* 0 if it is not in the stack */
    uint32_t dirty_from; /* it is dirty in memories of this many frames or more */
};

/* How a total changes from n - 1 frames to n. */
struct change {
    int64_t faults, replacements, page_outs;
};

static struct page *pages;
static struct change *changes;
static uint32_t most_frames;

/* ---- The stack ---- */

static uint32_t *entries; /* by time, from 1: a page, HOLE or NOTHING */
static uint32_t *tree;
static uint32_t times, now, height;
static uint32_t *holes; /* their times, as a heap with the latest first */
static size_t hole_count, holes_room;

static void count_entry(uint32_t time, int change)
{
    height += change;
    for (; time < times; time += time & -time)
        tree[time] += change;
}

static uint32_t depth_at(uint32_t time)
{
    uint32_t earlier = 0;

    for (time--; time > 0; time &= time - 1)
        earlier += tree[time];
    return height - earlier;
}

static void add_hole(uint32_t time)
{
    size_t at = hole_count++;

    holes = grow(holes, &holes_room, hole_count, sizeof *holes);
    for (; at > 0 && holes[(at - 1) / 2] < time; at = (at - 1) / 2)
        holes[at] = holes[(at - 1) / 2];
    holes[at] = time;
    entries[time] = HOLE;
}

static void remove_entry(uint32_t time)
{
    entries[time] = NOTHING;
    count_entry(time, -1);
}

static void remove_top_hole(void)
{
    uint32_t last = holes[--hole_count];
    size_t at = 0;

    remove_entry(holes[0]);
    for (size_t child; (child = 2 * at + 1) < hole_count; at = child) {
        child += child + 1 < hole_count && holes[child + 1] > holes[child];
        if (holes[child] < last)
            break;
        holes[at] = holes[child];
    }
    holes[at] = last;
}

static void push(uint32_t entry)
{
    entries[++now] = entry;
    count_entry(now, +1);
    if (entry == HOLE)
        add_hole(now);
    else
        pages[entry].time = now;
}

/* When the times run out, the entries get new ones from 1. So memory follows the stack's height. */
static void renumber(void)
{
    uint32_t *old = entries, last = now;

    times = MAX(FIRST_TIMES, 4 * height);
    free(tree);
    tree = allocate_zeroed(times, sizeof *tree);
    entries = allocate_zeroed(times, sizeof *entries);
    now = height = hole_count = 0;
    for (uint32_t time = 1; time <= last; time++)
        if (old[time] != NOTHING)
            push(old[time]);
    free(old);
}

/* ---- The counts ---- */

static struct change *change_at(uint32_t frames)
{
    return &changes[MIN(frames, most_frames + 1)];
}

/* Returns the page's depth. Every smaller memory has evicted it, and written it if it was dirty. */
static uint32_t count_page_outs(const struct page *page)
{
    uint32_t depth = page->time ? depth_at(page->time) : INFINITE;

    if (page->time && page->dirty_from < depth) {
        change_at(page->dirty_from)->page_outs++;
        change_at(depth)->page_outs--;
    }
    return depth;
}

static void reference(uint32_t number, bool write)
{
    if (now + 1 >= times)
        renumber();

    struct page *page = &pages[number];
    uint32_t depth = count_page_outs(page);
    uint32_t first_empty = hole_count ? depth_at(holes[0]) : height + 1;

    change_at(1)->faults++;
    change_at(depth)->faults--;
    change_at(1)->replacements++;
    change_at(MIN(depth, first_empty))->replacements--;
    page->dirty_from = write ? 1 : MAX(page->dirty_from, depth);

    /* Memories that fault fill the top hole. Larger ones keep it: it sinks to the page's place. */
    if (hole_count && first_empty < depth) {
        remove_top_hole();
        if (page->time)
            add_hole(page->time);
    } else if (page->time) {
        remove_entry(page->time);
    }
    push(number);
}

static void free_page(struct page *page)
{
    count_page_outs(page);
    if (page->time)
        add_hole(page->time);
    page->time = 0;
}

static void take_steps(const step_t *steps, size_t count)
{
    static size_t room;

    pages = grow_zeroed(pages, &room, page_count(), sizeof *pages);
    for (const step_t *step = steps; step < steps + count; step++) {
        if (is_reference(*step))
            reference(STEP_PAGE(*step), STEP_KIND(*step) == STEP_WRITE);
        else if (STEP_KIND(*step) == STEP_FREE)
            free_page(&pages[STEP_PAGE(*step)]);
    }
}

static void print_curve(void)
{
    struct change total = {0};

    for (uint32_t page = 0; page < page_count(); page++)
        count_page_outs(&pages[page]);
    for (uint32_t frames = 1; frames <= most_frames; frames++) {
        total.faults += changes[frames].faults;
        total.replacements += changes[frames].replacements;
        total.page_outs += changes[frames].page_outs;
        result_print("curve\t%u\t%" PRId64 "\t%" PRId64 "\t%" PRId64 "\n", frames, total.faults,
                     total.replacements, total.page_outs);
    }
}

int main(int count, char **arguments)
{
    struct input input = {.most_pages = MOST_PAGES, .most_expanded = MOST_EXPANDED};

    while (count > 0 && *++arguments)
        if (!input_flag(&input, &arguments))
            most_frames = flag_number("the most frames", *arguments, 1, MOST_FRAMES);
    if (!input.stream || !most_frames)
        fail("usage: lru-curve MOST-FRAMES " INPUT_USAGE);

    changes = allocate_zeroed(most_frames + 2, sizeof *changes);
    result_print("count\treferences\t%" PRIu64 "\n", read_input(&input, take_steps));
    print_curve();
    return finish();
}
