/* What the TLB holds at first: reads its list or its table, and checks it against the start. */
#include <inttypes.h>
#include <stdarg.h>
#include <stdlib.h>

#include "tools/reader/source.h"
#include "tools/reader/table.h"

struct entry {
    struct tlb_row row;
    uint64_t last_use;
    size_t place;        /* in the text */
    struct excerpt line; /* with no line, if it is from a list */
};

struct input_tlb input_tlb;

static struct start_input flags;
static struct entry entries[TLB_MOST_ENTRIES];
static uint32_t ways_used[TLB_MOST_ENTRIES]; /* by set */
static uint32_t start_pages;                 /* that the start names, in memory or not */
static uint64_t set;                         /* of the row above, or NO_SET */

#define NO_SET UINT64_MAX

void start_tlb_open(const struct start_input *given)
{
    flags = *given;
    free(input_tlb.rows);
    input_tlb = (struct input_tlb){0};
    for (uint32_t each = 0; each < flags.tlb.sets; each++)
        ways_used[each] = 0;
    start_pages = page_count();
    set = NO_SET;
    if (flags.tlb_stream && !flags.tlb.ways)
        fail("--start-tlb needs --tlb, which gives the TLB's size");
}

/* ---- One entry ---- */

static _Noreturn PRINTF_LIKE(2) void refuse_entry(const struct entry *entry, const char *pattern,
                                                  ...)
{
    char reason[300];
    va_list arguments;

    va_start(arguments, pattern);
    vsnprintf(reason, sizeof reason, pattern, arguments);
    va_end(arguments);
    if (entry->line.line)
        refuse_excerpt(entry->line, "holds page %s%s", page_text(entry->row.page), reason);
    fail("%s holds page %s%s", source_name(), page_text(entry->row.page), reason);
}

static void check_against_start(const struct entry *entry)
{
    uint64_t frame;

    if (start_frame_of(entry->row.page, &frame)) {
        if (input_tlb.has_frames && frame != entry->row.frame)
            refuse_entry(entry,
                         " in frame %" PRIu64 ", but the page table has it in frame %" PRIu64
                         " (both in decimal): correct one of them",
                         entry->row.frame, frame);
    } else if (!flags.looks_only) {
        refuse_entry(entry, ", which is not in memory: remove it, or put it in --start too");
    } else if (entry->row.page < start_pages) {
        result_print("note\tpage %s is not valid in the page table, but the TLB has it, and the "
                     "TLB is asked first\n",
                     page_text(entry->row.page));
    }
}

static void add(struct entry entry)
{
    uint32_t own_set = tlb_set_of(flags.tlb, page_for_tlb(entry.row.page).number);

    for (size_t i = 0; i < input_tlb.count; i++)
        if (entries[i].row.page == entry.row.page)
            refuse_entry(&entry, " for the second time: give each page one entry");
    check_against_start(&entry);
    if (ways_used[own_set]++ == flags.tlb.ways)
        refuse_entry(&entry, ", but set %u has only %u way%s: correct it, or --tlb", own_set,
                     flags.tlb.ways, flags.tlb.ways == 1 ? "" : "s");
    entry.place = input_tlb.count++;
    entries[entry.place] = entry;
}

void start_tlb_take_steps(const step_t *steps, size_t count)
{
    for (const step_t *step = steps; step < steps + count; step++)
        add((struct entry){.row.page = STEP_PAGE(*step)});
}

/* ---- A table ---- */

static void read_set(const struct row *row)
{
    if (!cell_is_blank(table_cell(row, START_SET)))
        set = table_number(row, START_SET, TLB_MOST_ENTRIES);
    if (set == NO_SET)
        refuse_whole_line(text.at, "names no set: fill it in");
    if (set >= flags.tlb.sets)
        refuse_whole_line(
            text.at, "names set %" PRIu64 ", but the TLB's last set is %u: correct it, or --tlb",
            set, flags.tlb.sets - 1);
}

/* A page's number is its tag, and then its set. */
static uint32_t page_in(const struct row *row)
{
    bool written;

    if (table_has(START_PAGE))
        return table_page(row, &written);

    uint64_t tag = table_number(row, START_TAG, UINT64_MAX / flags.tlb.sets - 1);
    table_enter_process(row);
    return page_numbered(tag * flags.tlb.sets + (table_has(START_SET) ? set : 0));
}

static bool is_in_use(const struct row *row)
{
    bool is_filled =
        !cell_is_blank(table_cell(row, table_has(START_PAGE) ? START_PAGE : START_TAG));

    if (!table_has(START_VALID))
        return is_filled &&
               !(table_has(START_FRAME) && cell_is_blank(table_cell(row, START_FRAME)));
    if (!is_filled && table_is_set(row, START_VALID))
        refuse_whole_line(text.at, "has a valid entry with no page: fill it, or make it invalid");
    return is_filled && table_bit(row, START_VALID);
}

static void read_part(const struct row *row, unsigned part)
{
    struct entry entry = {.line = excerpt_between(text.at, line_end(text.at))};

    if (table_has(START_SET))
        read_set(row);
    if (!is_in_use(row))
        return;
    entry.row.page = page_in(row);
    entry.row.frame = table_number(row, START_FRAME, UINT64_MAX);
    entry.last_use = table_number(row, START_LAST_USE, LATEST_TIME);

    uint32_t own_set = tlb_set_of(flags.tlb, page_own_number(entry.row.page));
    if (table_has(START_SET) && own_set != set)
        refuse_entry(&entry, " in set %" PRIu64 ", but that page belongs to set %u: correct it",
                     set, own_set);
    add(entry);
}

void start_tlb_table_read(const struct start_header *header)
{
    const unsigned *columns = header->columns;

    if (columns[START_PAGE] == ABSENT &&
        (columns[START_TAG] == ABSENT || (columns[START_SET] == ABSENT && flags.tlb.sets > 1)))
        refuse_whole_line(header->line, "needs a column 'page', or the columns 'set' and 'tag'");
    input_tlb.has_frames = columns[START_FRAME] != ABSENT;
    table_read(header, read_part);
}

/* ---- The whole ---- */

static int by_last_use(const void *left, const void *right)
{
    const struct entry *a = left, *b = right;

    if (a->last_use != b->last_use)
        return a->last_use < b->last_use ? -1 : 1;
    return (int)a->place - (int)b->place;
}

void start_tlb_finish(void)
{
    qsort(entries, input_tlb.count, sizeof *entries, by_last_use);
    input_tlb.rows = allocate_zeroed(input_tlb.count, sizeof *input_tlb.rows);
    for (size_t i = 0; i < input_tlb.count; i++)
        input_tlb.rows[i] = entries[i].row;
}

void start_tlb_check_against_input(void)
{
    for (uint32_t page = 0; flags.tlb.sets > 1 && page < page_count(); page++)
        if (page_has_name(page))
            fail("--tlb has %u sets, and a page's number chooses its set. Page %s has only a name: "
                 "number the pages, or give the TLB one set",
                 flags.tlb.sets, page_text(page));
}
