/* Lines of one width may be a long string that has been wrapped, or the rows of a table. A table
 * that is read as a string gives a wrong answer that looks right. So where a table is likely, this
 * refuses the input; and where it is possible, it makes a note. */
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "tools/reader/format.h"
#include "tools/reader/prose.h"
#include "tools/reader/start.h"

#define SHORTEST_TABLE  4    /* rows */
#define LONGEST_REQUEST 4096 /* pages, in a trace of a disk */
#define TALL_TABLE      8    /* so many rows are worth a note, if they are no wider than this */

#define HOW_TO_READ                                                                                \
    "give --columns with a name for each column, such as --columns %s%s, or --format string if "   \
    "all are pages"

struct column {
    uint64_t last;
    bool varies, falls, not_zero, not_a_bit, not_a_count;
};

struct layout {
    size_t lines, width; /* the width that most lines have, if any has */
    size_t rows;         /* the lines that have it */
    const char *first_row;
    bool has_bars, numbered; /* 1, 2, 3 in the first column */
    struct column columns[MOST_COLUMNS];
};

/* How many words a line has; or 0 if it has what only a string has. */
static size_t width_of(const char *at)
{
    size_t words = words_on(at), bars = 0;

    for (; *at != '\n'; at = after_word(at)) {
        if ((at[0] == '.' && at[1] == '.') || (*at == ')' && strchr("xX*", *after_blanks(at + 1))))
            return 0;
        bars += *at == '|';
    }
    return bars > 0 && bars + 1 < words ? 0 : words; /* a table has a bar in every gap, or none */
}

static void add_row(struct layout *layout, const char *at)
{
    layout->has_bars |= memchr(at, '|', line_end(at) - at) != NULL;
    for (size_t i = 0; i < MIN(layout->width, MOST_COLUMNS); i++) {
        struct column *column = &layout->columns[i];
        uint64_t number = UINT64_MAX;

        while (!is_word_character(*at))
            at++;

        const char *end = at + word_at(at).length;
        bool is_number = take_number(&at, 10, &number), is_first = layout->rows == 0;
        if (i == 0)
            layout->numbered &= is_number && (is_first || number == column->last + 1);
        is_number &= at == end;
        column->varies |= !is_number || (!is_first && number != column->last);
        column->falls |= !is_number || (!is_first && number < column->last);
        column->not_zero |= !is_number || number > 0;
        column->not_a_bit |= !is_number || number > 1;
        column->not_a_count |= !is_number || number == 0 || number > LONGEST_REQUEST;
        column->last = number;
        at = end;
    }
    layout->rows++;
}

/* The width comes from Boyer and Moore's vote, which finds a majority in one pass. */
static void measure(const char *first, struct layout *layout)
{
    size_t lead = 0;

    *layout = (struct layout){.numbered = true};
    for (const char *line = first; line; line = line_after(line), layout->lines++) {
        if (lead == 0)
            layout->width = width_of(line);
        lead = width_of(line) == layout->width ? lead + 1 : lead - 1;
    }
    for (const char *line = first; line && layout->width > 1; line = line_after(line)) {
        if (width_of(line) == layout->width) {
            layout->first_row = layout->rows ? layout->first_row : line;
            add_row(layout, line);
        }
    }
    if (2 * layout->rows <= layout->lines)
        layout->rows = 0;
}

bool is_laid_out_in_columns(const char *first)
{
    struct layout layout;

    measure(first, &layout);
    return layout.rows > 1;
}

/* What --columns would say of a header such as "pid page"; or NULL, if the line is none. */
static const char *columns_named_by(const char *line)
{
    static char names[200];
    char *end = names;
    unsigned known = 0, of_pages = 0;

    for (const char *at = line; *at != '\n' && end + sizeof ",address" < names + sizeof names;
         at = after_word(at)) {
        if (!is_word_character(*at))
            continue;

        const char *name = column_name_for(word_at(at));
        bool is_second = is_page_heading(word_at(at)) && of_pages++ > 0;

        known += name != NULL;
        end = stpcpy(stpcpy(end, end > names ? "," : ""), name && !is_second ? name : "_");
    }
    return of_pages > 0 && known > 1 ? names : NULL;
}

/* The likeliest names for the first two columns. Traces of disks give a block and a count. */
static const char *likely_columns(const struct layout *layout)
{
    if (layout->numbered)
        return "_,page";
    if (layout->width == 2)
        return "pid,page";
    return layout->columns[1].not_a_count ? "page,_" : "page,count";
}

/* The title's last line that has words, if there is a title. */
static const char *heading_above(const char *first)
{
    const char *heading = NULL;

    for (const char *line = text.at; line && line < first; line = line_after(line))
        heading = is_rule(line) ? heading : line;
    return heading;
}

static void refuse_likely_table(const struct layout *layout, const char *heading)
{
    bool regular = layout->rows == layout->lines && !layout->has_bars;
    const char *unnamed = unnamed_columns(2, layout->width);

    if (heading && regular && layout->rows > 1 && row_width(heading) == layout->width)
        refuse_whole_line(heading, NO_PAGE_COLUMN ", or give --skip and --columns");
    if (heading && width_of(heading) == layout->width && columns_named_by(heading))
        refuse_whole_line(heading, "may be the header of a table: " HOW_TO_READ,
                          columns_named_by(heading), "");
    if (layout->rows < SHORTEST_TABLE)
        return;
    if (regular && (layout->width == 2 || layout->numbered))
        refuse_whole_line(layout->first_row, "may be a row of a table: " HOW_TO_READ,
                          likely_columns(layout), unnamed);
    for (size_t i = 1; layout->width > 2 && i < MIN(layout->width, MOST_COLUMNS); i++)
        if (!layout->columns[i].not_zero)
            refuse_whole_line(layout->first_row,
                              "may be a row of a table, since column %zu is always 0: " HOW_TO_READ,
                              i + 1, likely_columns(layout), unnamed);
}

static void note_possible_table(const struct layout *layout, const char *heading)
{
    struct excerpt row = excerpt_between(layout->first_row, line_end(layout->first_row));

    for (size_t i = 0; layout->rows >= SHORTEST_TABLE && i < MIN(layout->width, MOST_COLUMNS);
         i++) {
        const struct column *column = &layout->columns[i];

        if (!column->falls || !column->not_a_bit) {
            note_excerpt(
                row, "was read as pages, though column %zu %s: if this is a table, give --columns",
                i + 1,
                !column->varies  ? "is constant"
                : !column->falls ? "counts up"
                                 : "has only 0 and 1");
            return;
        }
    }
    if ((layout->rows > 2 && layout->width == 2) ||
        (layout->rows > 1 && heading && width_of(heading) == layout->width) ||
        (layout->rows >= TALL_TABLE && layout->width <= TALL_TABLE))
        note_excerpt(
            row, "was read as pages, like the lines below it: if this is a table, give --columns");
}

void doubt_layout(const char *first)
{
    struct layout layout;

    measure(first, &layout);
    if (layout.rows == 0)
        return;
    refuse_likely_table(&layout, heading_above(first));
    note_possible_table(&layout, heading_above(first));
}

/* ---- A starting state, given in place of the references ---- */

static int by_text(const void *left, const void *right)
{
    const struct word *a = left, *b = right;

    return a->length != b->length ? (int)a->length - (int)b->length
                                  : strncasecmp(a->at, b->at, a->length);
}

static bool has_a_page_twice(const struct start_header *header)
{
    static struct word *pages;
    static size_t room;
    size_t count = 0;
    struct row row;

    for (const char *line = line_after(header->line); line; line = line_after(line)) {
        start_row_split(header, line, &row);
        pages = grow(pages, &room, count + 1, sizeof *pages);
        pages[count] = row_cell(&row, header->columns[START_PAGE]);
        count += pages[count].length > 0 && is_word_character(*pages[count].at);
    }
    if (count > 1)
        qsort(pages, count, sizeof *pages, by_text);
    for (size_t i = 1; i < count; i++)
        if (by_text(&pages[i - 1], &pages[i]) == 0)
            return true;
    return false;
}

void refuse_start_as_input(void)
{
    struct start_header header;

    if (!text.complete || !start_header_find(&header) || header.columns[START_PAGE] == ABSENT)
        return;
    if ((header.columns[START_LOADED] != ABSENT ||
         (header.columns[START_REFERENCED] != ABSENT && header.columns[START_DIRTY] != ABSENT)) &&
        !has_a_page_twice(&header))
        refuse_whole_line(
            header.line,
            "heads a table of frames, which is a starting state: give it with --start "
            "or --start-file. If its rows are references, give --format csv or --columns");
}
