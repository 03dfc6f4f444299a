/* Gathers the starting state's rows, checks them against each other and against the flags, and puts
 * them in the orders that the pager wants. */
#include "tools/reader/start.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "tools/reader/format.h"
#include "tools/reader/source.h"

static struct start_input flags;
static struct start_row *rows;
static size_t row_count, rows_room;
static bool columns[START_COLUMNS];
static struct start *start;

static uint32_t pages, processes; /* that it names, in memory or not */
static uint32_t unused;
static bool has_hex, has_decimal_pages;
static struct place {
    bool in_memory;
    uint64_t frame;
} * places; /* by page */
static uint32_t place_count;
static bool *used; /* by page: has the input referred to it? */

void start_open(const struct start_input *given)
{
    flags = *given;
    row_count = pages = processes = unused = place_count = 0;
    has_hex = has_decimal_pages = false;
    memset(columns, 0, sizeof columns);
    free(start);
    start = NULL;
}

const struct start *input_start(void)
{
    return start;
}

/* ---- Gathering ---- */

void start_has_column(enum start_column column)
{
    columns[column] = true;
}

void start_has_hex(bool with_decimal_pages)
{
    has_hex = true;
    has_decimal_pages = with_decimal_pages;
}

bool start_is_hex(void)
{
    return has_hex;
}

void start_add_row(const struct start_row *row)
{
    if (row_count == MOST_START_ROWS)
        fail("%s passes the limit of %d frames in a starting state", flags.name, MOST_START_ROWS);
    rows = grow(rows, &rows_room, row_count + 1, sizeof *rows);
    rows[row_count] = *row;
    rows[row_count].entry.number = row_count; /* until it has its own, this keeps the rows' order */
    row_count++;
}

void start_take_steps(const step_t *steps, size_t count)
{
    for (const step_t *step = steps; step < steps + count; step++) {
        if (STEP_PAGE(*step) < row_count && !flags.window)
            fail("%s lists page %s twice: list each page once, in the order of loading", flags.name,
                 page_text(STEP_PAGE(*step)));
        start_add_row(&(struct start_row){
            .entry = {.page = STEP_PAGE(*step), .dirty = STEP_KIND(*step) == STEP_WRITE}});
    }
}

/* ---- Orders. Each keeps the order that was there before, where it has a tie. ---- */

static int order(uint64_t a, uint64_t b, const struct start_row *left,
                 const struct start_row *right)
{
    return a != b ? (a < b ? -1 : 1) : (int)left->entry.number - (int)right->entry.number;
}

static int by_part(const void *left, const void *right)
{
    const struct start_row *a = left, *b = right;

    return order(a->part, b->part, a, b);
}

static int by_frame(const void *left, const void *right)
{
    const struct start_row *a = left, *b = right;

    return order(a->frame, b->frame, a, b);
}

static uint64_t filled_at(const struct start_row *row)
{
    return row->entry.page == NO_PAGE ? UINT64_MAX : row->entry.loaded;
}

static int by_loading(const void *left, const void *right)
{
    return order(filled_at(left), filled_at(right), left, right);
}

static int by_last_use(const void *left, const void *right)
{
    const struct start_row *a = left, *b = right;

    return order(a->entry.last_use, b->entry.last_use, a, b);
}

static void sort_rows(size_t count, int (*compare)(const void *, const void *))
{
    if (count > 0)
        qsort(rows, count, sizeof *rows, compare);
}

/* Leaves each row's place in that order as its number. Returns how many have a page. */
static uint32_t sort_by_loading(void)
{
    uint32_t in_memory = 0;

    sort_rows(row_count, by_loading);
    for (size_t i = 0; i < row_count; i++) {
        rows[i].entry.number = i;
        in_memory += rows[i].entry.page != NO_PAGE;
    }
    return in_memory;
}

/* ---- With a window, the rows are the references that came before ---- */

static void keep_the_window(void)
{
    uint32_t count = sort_by_loading(), kept = 0;
    struct start_frame *latest = allocate_zeroed(page_count(), sizeof *latest);

    sort_rows(count, by_last_use);
    for (uint32_t time = 1; time <= count; time++) {
        const struct start_frame *entry = &rows[time - 1].entry;
        struct start_frame *page = &latest[entry->page];
        bool stayed = page->last_use > 0 && time - page->last_use <= flags.window;

        *page = (struct start_frame){.page = entry->page,
                                     .loaded = time,
                                     .last_use = time,
                                     .dirty = entry->dirty || (stayed && page->dirty)};
    }
    for (uint32_t time = count - MIN(count, flags.window) + 1; time <= count; time++) {
        struct start_frame entry = latest[rows[time - 1].entry.page];

        entry.number = kept;
        if (entry.last_use == time)
            rows[kept++] = (struct start_row){entry, entry.number};
    }
    free(latest);
    row_count = kept;
    columns[START_COUNT] = false;
}

/* ---- Checking ---- */

static void report_greatest_count(void)
{
    const struct start_row *most = rows;

    for (size_t i = 0; i < row_count; i++)
        most = rows[i].entry.count > most->entry.count ? &rows[i] : most;
    if (row_count > 0 && columns[START_COUNT])
        result_print("most\t%u\t%" PRIu64 "\n", most->entry.count, most->place.line);
}

static void keep_places(void)
{
    free(places);
    places = allocate_zeroed(place_count = page_count(), sizeof *places);
    for (size_t i = 0; i < row_count; i++)
        if (rows[i].entry.page != NO_PAGE)
            places[rows[i].entry.page] = (struct place){true, rows[i].frame};
}

bool start_frame_of(uint32_t page, uint64_t *frame)
{
    if (page >= place_count || !places[page].in_memory)
        return false;
    *frame = places[page].frame;
    return true;
}

void start_check(void)
{
    sort_rows(row_count, by_part);
    for (size_t i = 0; i < row_count; i++) {
        rows[i].entry.number = i;
        if (!columns[START_FRAME])
            rows[i].frame = i;
    }
    sort_rows(row_count, by_frame);
    for (size_t i = 0; i < row_count; i++) {
        const struct start_row *row = &rows[i];

        if (i > 0 && row->frame == row[-1].frame && !flags.looks_only)
            refuse_excerpt(row->place,
                           "names frame %" PRIu64 ", as line %" PRIu64 " does: a frame "
                           "has one row",
                           row->frame, row[-1].place.line);
        if (flags.now_given && row->entry.last_use > flags.now)
            refuse_excerpt(row->place, "has a time after --now %u: correct one of them", flags.now);
    }
    if (flags.window)
        keep_the_window();
    for (size_t i = 0; i < row_count; i++)
        result_print("named\t%" PRIu64 "\n", rows[i].frame);
    report_greatest_count();
    keep_places();
}

static void check_frames(uint32_t in_memory)
{
    if (row_count <= flags.frames)
        return;
    if (in_memory == row_count)
        fail("--frames %u is too few for the %u pages of the start: give more, or leave it out",
             flags.frames, in_memory);
    fail("--frames %u is too few for the start, which has %zu frames: %u pages, and the rest free. "
         "Give more, or leave it out",
         flags.frames, row_count, in_memory);
}

/* ---- Frame numbers. Those that the rows do not name are the lowest unused ones. ---- */

/* The pool's number for a frame is how many come before it. `named` of those are in rows. */
static uint32_t pool_number(uint64_t frame, size_t named)
{
    return named + MIN(frame - named, flags.frames - row_count);
}

/* The rows must be in the order of their frames. */
static uint32_t find_hand(void)
{
    size_t before = 0;

    while (before < row_count && rows[before].frame < flags.hand)
        before++;
    if ((before == row_count || rows[before].frame != flags.hand) &&
        flags.hand - before >= flags.frames - row_count)
        fail("--hand %" PRIu64 " names no frame: give the number of one of the %u frames, not of a "
             "page, with 0x if it is hexadecimal",
             flags.hand, flags.frames);
    return pool_number(flags.hand, before);
}

static void fill_in_frames(uint32_t in_memory)
{
    sort_rows(row_count, by_frame);
    for (size_t i = 0; i < row_count; i++) {
        struct start_frame *entry = &start->frames[rows[i].entry.number];

        *entry = rows[i].entry;
        entry->number = pool_number(rows[i].frame, i);
        start->now = MAX(start->now, entry->last_use);
    }
    start->hand = flags.hand_given ? find_hand() : row_count > 0 ? start->frames[0].number : 0;
    sort_by_loading();
    sort_rows(in_memory, by_last_use);
    for (uint32_t i = 0; i < in_memory; i++)
        start->frames[i].used = rows[i].entry.number;
}

static void report_number(enum start_column column, uint32_t number)
{
    result_print(columns[column] ? "\t%u" : "\t", number);
}

static void report_start(void)
{
    for (const struct start_frame *row = start->frames; row < start->frames + start->length;
         row++) {
        result_print("row\t%u", row->number);
        report_number(START_LOADED, row->loaded);
        report_number(START_LAST_USE, row->last_use);
        report_number(START_COUNT, row->count);
        result_print("\n");
    }
    result_print("now\t%u\t%u\n", start->now, start->window);
    if (flags.hand_given)
        result_print("given\thand\n");
}

uint32_t start_settle_frames(void)
{
    if (!flags.frames)
        flags.frames = row_count ? row_count : USUAL_FRAMES;
    result_print("frames\t%u\n", flags.frames);
    return flags.frames;
}

void start_finish(void)
{
    if (!flags.stream && !flags.hand_given && !flags.now_given && !flags.window)
        return;

    uint32_t in_memory = sort_by_loading();
    check_frames(in_memory);
    start = allocate_zeroed(1, sizeof *start + row_count * sizeof *start->frames);
    *start = (struct start){.window = flags.window,
                            .now = flags.now,
                            .has_counts = columns[START_COUNT],
                            .pages = in_memory,
                            .length = row_count};
    fill_in_frames(in_memory);
    report_start();

    unused = pages = page_count();
    processes = process_count();
    current_process = 0;
    free(used);
    used = allocate_zeroed(pages, sizeof *used);
}

/* ---- The input ---- */

void start_see_steps(const step_t *steps, size_t count)
{
    for (const step_t *step = steps; unused > 0 && step < steps + count; step++) {
        if (is_reference(*step) && STEP_PAGE(*step) < pages && !used[STEP_PAGE(*step)]) {
            used[STEP_PAGE(*step)] = true;
            unused--;
        }
    }
}

uint32_t start_pages_unused(void)
{
    return unused;
}

/* Or no reference could find the start's pages. */
void start_check_against_input(void)
{
    if (pages > 0 && processes == 0 && process_count() > 1)
        fail("%s has several processes, so the start needs a table with a pid column",
             source_name());
    if (processes > 1 && !reading.has_processes)
        fail("the start has several processes, so %s needs a pid column: see --columns",
             source_name());
    for (uint32_t page = 0; (reading.page_size || recorded_run.version) && page < pages; page++) {
        if (page_has_name(page))
            fail("the start has a page named %s, but the pages of %s are numbers: write 10 or 0xA, "
                 "or give --base 16",
                 page_text(page), source_name());
        /* The start was read before the input showed that it is addresses. */
        if (has_decimal_pages && reading.page_size && page_own_number(page) >= 10)
            fail("the start's frames are hexadecimal, and %s has addresses: give --page-size "
                 "%" PRIu64 " to read the start's pages in hexadecimal too",
                 source_name(), reading.page_size);
    }
}
