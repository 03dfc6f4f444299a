/* A trace whose columns the user has named, with --columns. */
#include <inttypes.h>
#include <string.h>

#include "tools/reader/base.h"
#include "tools/reader/cells.h"
#include "tools/reader/format.h"
#include "tools/reader/prose.h"

static struct trace_columns columns;
static unsigned width;
static bool has_addresses;

/* The ways to part a line into cells. The first that fits the first line is used for all. */
static const struct parting {
    char delimiter; /* or 0, for blanks and `ends` */
    const char *ends;
} partings[] = {{','}, {'\t'}, {';'}, {'|'}, {0, ",;|"}, {0, ",;|:"}}, *parting;

static unsigned *column_named(struct word name)
{
    if (word_is_one_of(name, "page address"))
        return &columns.pages;
    if (word_is_one_of(name, "op"))
        return &columns.operation;
    if (word_is_one_of(name, "pid"))
        return &columns.process;
    if (word_is_one_of(name, "count"))
        return &columns.count;
    if (!word_is_one_of(name, "_"))
        fail("--columns takes page, address, op, pid, count and _, with commas between; not '%.*s'",
             (int)name.length, name.at);
    return NULL;
}

static void read_names(const char *at)
{
    columns = (struct trace_columns){ABSENT, ABSENT, ABSENT, ABSENT, ABSENT, true};
    has_addresses = false;
    for (width = 0; *(at = after_blanks(at)) && width < MOST_COLUMNS; width++) {
        struct word name = {at, strcspn(at, ", \t")};
        unsigned *column = column_named(name);

        if (column && *column != ABSENT)
            fail("--columns has a second column of the kind '%.*s': write _ for one of them",
                 (int)name.length, name.at);
        if (column)
            *column = width;
        has_addresses |= word_is_one_of(name, "address");
        at = after_blanks(at + name.length);
        at += *at == ',';
    }
    if (columns.pages == ABSENT || *at)
        fail("--columns needs a page or an address among at most %d columns, as in pid,page",
             MOST_COLUMNS);
}

static void cut_comment(struct row *row)
{
    struct word *last = &row->cells[row->count - 1];
    bool quoted = last->at[last->length] == '"';

    for (size_t i = 1; i < last->length && !quoted; i++) {
        if (last->at[i] == ' ' && is_comment(after_blanks(last->at + i))) {
            row->end = last->at + i;
            last->length = i;
        }
    }
}

/* Without the borders that a table may have, and the colon that may end a cell. */
static void split(const char *line, struct row *row)
{
    const char *border = after_blanks(line);

    line = *border == '|' ? border + 1 : line;
    if (!parting->delimiter) {
        row_split_loosely(line, parting->ends, row);
        return;
    }
    row_split(line, parting->delimiter, row);
    if (parting->delimiter == '\t' && row->count == 1 && width > 1)
        row_split_loosely(line, "", row); /* an editor has made its tabs into spaces */
    else if (row->count > 0)
        cut_comment(row);
    for (struct word *cell = row->cells; cell < row->cells + row->count; cell++)
        cell->length -= cell->length > 1 && cell->at[cell->length - 1] == ':';
}

/* With a delimiter, a row can end in empty cells. */
static bool fits(const char *line, const struct row *row)
{
    unsigned delimiters = 0;

    for (const char *at = line; row->count < width && at < row->end; at++)
        delimiters += *at == parting->delimiter;
    return row->count == width || (row->count < width && delimiters + 1 >= width);
}

static void choose_parting(struct row *row)
{
    for (parting = partings; parting < partings + LENGTH(partings); parting++) {
        if (parting->delimiter && !memchr(text.at, parting->delimiter, line_end(text.at) - text.at))
            continue;
        split(text.at, row);
        if (fits(text.at, row))
            return;
    }
    parting = &partings[LENGTH(partings) - 2]; /* whose count of the cells the refusal will give */
    split(text.at, row);
}

static void check_width(const struct row *row)
{
    if (!fits(text.at, row))
        refuse_whole_line(text.at,
                          "has %u column%s, and --columns names %u: name each one, with _ for one "
                          "to pass over. --skip passes over a title",
                          row->count, row->count == 1 ? "" : "s", width);
}

static void refuse_unknown_header(struct word heading)
{
    const char *below = line_after(text.at);
    struct row row;

    if (heading.length == 0 && has_prose(text.at, line_end(text.at)))
        refuse_whole_line(text.at, "has no page: if it is a title, --skip passes over it");
    if (!below || !has_prose(heading.at, heading.at + heading.length))
        return;
    split(below, &row);
    if (is_digit(*row_cell(&row, columns.pages).at))
        refuse_word(heading,
                    "is a word above numbers: give --skip %" PRIu64 " if it is in a header",
                    text.line);
}

static void pass_header(struct row *row)
{
    struct word heading = row_cell(row, columns.pages);

    if (!is_page_heading(heading)) {
        refuse_unknown_header(heading);
        return;
    }
    note_passed_over("header", text.at, line_end(text.at));
    finish_row(row);
    if (text_find_content() && is_rule(text.at))
        text_leave_line(text.at);
    if (text_find_content())
        choose_parting(row);
}

static void note_columns(const struct row *first)
{
    for (unsigned column = 0; column < width; column++) {
        struct word cell = row_cell(first, column);

        if (column == columns.operation && word_is_one_of(cell, "0 1 2"))
            note_word(cell, "was taken as an operation: 1 writes, and 0 and 2 read");
        else if (column != columns.pages && column != columns.operation &&
                 column != columns.process && column != columns.count)
            note_word(cell, "is in column %u, which was passed over", column + 1);
    }
}

/* Addresses are decimal, unless one can only be hexadecimal or is padded as those are. */
static void choose_base(void)
{
    struct base_clues clues = {0};
    struct row row;

    if (has_addresses && !reading.page_size)
        reading.page_size = TRACE_PAGE_SIZE;
    for (const char *line = text.at; line; line = line_after(line)) {
        split(line, &row);

        struct word cell = row_cell(&row, columns.pages);
        base_see(&clues, cell);
        if (cell.length >= PADDED_ADDRESS && *cell.at == '0' && word_made_of(cell, DIGITS))
            clues.hex = cell;
    }
    reading.base = base_choose(&clues);
}

static void read_columns(void)
{
    struct row row;

    read_names(reading.columns);
    if (text_find_content() && strncmp(text.at, "sep=", strlen("sep=")) == 0) { /* Excel's own */
        note_passed_over("title", text.at, line_end(text.at));
        text_leave_line(text.at);
    }
    if (!text_find_content())
        return;
    choose_parting(&row);
    pass_header(&row);
    if (!text_find_content())
        return;
    check_width(&row);
    note_columns(&row);
    choose_base();
    while (text_find_content()) {
        split(text.at, &row);
        check_width(&row);
        emit_row(&row, &columns);
        finish_row(&row);
    }
}

const struct format columns_format = {"columns", "a trace in the columns that --columns names",
                                      read_columns, .example = "1 7 W", .has_cells = true};
