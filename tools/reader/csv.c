/* A spreadsheet saved as text, whose header says which column holds the pages. */
#include "tools/reader/base.h"
#include "tools/reader/cells.h"
#include "tools/reader/format.h"
#include "tools/reader/prose.h"

/* The first three can each hold the references. The earliest that is there does. */
enum role {
    PAGE,
    ADDRESS,
    REFERENCE,
    OPERATION,
    WRITTEN,
    PROCESS,
    ROLES,
};

/* Headings, without their spaces and punctuation. */
static const char *const headings[ROLES] = {
    [PAGE] = PAGE_HEADINGS,
    [ADDRESS] = "address addr virtualaddress vaddr va logicaladdress memoryaddress "
                "addresshex hexaddress",
    [REFERENCE] = "reference ref referencestring",
    [OPERATION] = "op operation type access accesstype rw readwrite mode kind action",
    [WRITTEN] = "write iswrite written dirty modified",
    [PROCESS] = PROCESS_HEADINGS,
};

/* ---- The header ---- */

static enum role role_of(struct word heading)
{
    enum role role = 0;

    while (role < ROLES && !heading_is_one_of(heading, headings[role]))
        role++;
    return role;
}

const char *column_name_for(struct word heading)
{
    static const char *const names[ROLES + 1] = {[PAGE] = "page",
                                                 [ADDRESS] = "address",
                                                 [OPERATION] = "op",
                                                 [WRITTEN] = "op",
                                                 [PROCESS] = "pid"};

    return heading_is_one_of(heading, "time timestamp size count frame") ? "_"
                                                                         : names[role_of(heading)];
}

bool is_page_heading(struct word heading)
{
    return role_of(heading) <= ADDRESS;
}

bool is_csv_header(const char *line)
{
    const char *below = line_after(line);
    struct row row;
    bool has_pages = false, has_others = false;

    row_split_header(line, &row);
    for (unsigned column = 0; column < row.count; column++) {
        if (word_made_of(row.cells[column], DIGITS))
            return false;

        enum role role = role_of(row.cells[column]);
        has_pages |= role <= REFERENCE;
        has_others |= role > REFERENCE && role < ROLES;
    }
    if (!has_pages || has_others || !below)
        return has_pages && has_others;
    if (row.count > 1)
        return row_width(below) > 1 || line_after(below);
    /* "Pages" may also be the title of a string. */
    return row_width(below) == 1 && !lists_pages(below, line_end(below));
}

/* ---- The table ---- */

static struct table {
    char delimiter;
    unsigned width, pages, columns[ROLES];
} table;

static void find_columns(const struct row *header, const struct row *first)
{
    for (enum role role = 0; role < ROLES; role++)
        table.columns[role] = ABSENT;
    for (unsigned column = 0; column < header->count; column++) {
        enum role role = role_of(header->cells[column]);

        if (role == ROLES && word_is_one_of(row_cell(first, column), MARK_WORDS))
            role = OPERATION;
        if (role < ROLES && table.columns[role] != ABSENT)
            refuse_word(header->cells[column], "is a second column of its kind: rename one");
        if (role < ROLES)
            table.columns[role] = column;
    }

    table.pages = ABSENT;
    for (enum role role = 0; role <= REFERENCE && table.pages == ABSENT; role++)
        table.pages = table.columns[role];
    if (reading.page_size > 1 && table.columns[ADDRESS] != ABSENT)
        table.pages = table.columns[ADDRESS];
    if (table.pages == ABSENT)
        refuse_excerpt(excerpt_between(text.at, header->end), NO_PAGE_COLUMN);
}

static void read_header(void)
{
    const char *below = line_after(text.at);
    struct base_clues clues = {0};
    struct row header, row;

    if (below && is_rule(below))
        below = line_after(below);
    table.delimiter = row_split_header(text.at, &header);
    table.width = header.count;
    row_split(below ? below : text.at, table.delimiter, &row);
    find_columns(&header, &row);
    for (unsigned column = 0; column < header.count; column++) {
        struct word cell = header.cells[column];

        if (column != table.pages && column != table.columns[OPERATION] &&
            column != table.columns[WRITTEN] && column != table.columns[PROCESS] && cell.length > 0)
            note_passed_over("column", cell.at, cell.at + cell.length);
    }

    if (!reading.page_size && table.pages == table.columns[ADDRESS])
        reading.page_size = TRACE_PAGE_SIZE;
    for (; below; below = line_after(below)) {
        row_split(below, table.delimiter, &row);
        base_see(&clues, row_cell(&row, table.pages));
    }
    reading.base = base_choose(&clues);
    finish_row(&header);
}

static void read_csv(void)
{
    struct row row;

    if (text_find_content())
        read_header();

    struct trace_columns columns = {table.pages, table.columns[OPERATION], table.columns[WRITTEN],
                                    table.columns[PROCESS], ABSENT};
    if (text_find_content() && is_rule(text.at))
        text_leave_line(text.at);
    while (text_find_content()) {
        row_split(text.at, table.delimiter, &row);
        if (row.count > table.width)
            refuse_word(row.cells[row.count - 1], "has no heading above it: add one, or remove it");
        emit_row(&row, &columns);
        finish_row(&row);
    }
}

const struct format csv_format = {"csv", "a table with a header", read_csv, .example = "7,W",
                                  .has_cells = true};
