/* A spreadsheet saved as text, whose header says which column holds the pages. */
#include <ctype.h>
#include <string.h>

#include "tools/reader/format.h"
#include "tools/reader/row.h"
#include "tools/reader/token.h"

#define ABSENT MOST_COLUMNS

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
    [PAGE] = "page pages pagenumber pageno pagenum pageid vpn virtualpage virtualpagenumber "
             "pagereference pagereferenced referencedpage",
    [ADDRESS] = "address addresses addr virtualaddress vaddr va logicaladdress memoryaddress "
                "addresshex hexaddress",
    [REFERENCE] = "reference references ref referencestring",
    [OPERATION] = "op operation type access accesstype rw readwrite mode kind action",
    [WRITTEN] = "write iswrite written dirty modified",
    [PROCESS] = "pid process processid asid",
};

/* ---- The header ---- */

static enum role role_of(struct word heading)
{
    char letters[32];
    struct word word = {letters, 0};
    enum role role = 0;

    for (size_t i = 0; i < heading.length && word.length < sizeof letters; i++)
        if (isalnum((unsigned char)heading.at[i]))
            letters[word.length++] = heading.at[i];
    while (role < ROLES && !word_is_one_of(word, headings[role]))
        role++;
    return role;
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
    struct excerpt process; /* of the first row */
} table;

static _Noreturn void refuse_cell(struct word cell, const char *reason)
{
    refuse_excerpt(excerpt_between(cell.at, cell.at + cell.length), "%s", reason);
}

static void find_columns(const struct row *header, const struct row *first)
{
    for (enum role role = 0; role < ROLES; role++)
        table.columns[role] = ABSENT;
    for (unsigned column = 0; column < header->count; column++) {
        enum role role = role_of(header->cells[column]);

        if (role == ROLES && word_is_one_of(row_cell(first, column), "r w read write"))
            role = OPERATION;
        if (role < ROLES && table.columns[role] != ABSENT)
            refuse_cell(header->cells[column], "is a second column of its kind: rename one");
        if (role < ROLES)
            table.columns[role] = column;
    }

    table.pages = ABSENT;
    for (enum role role = 0; role <= REFERENCE && table.pages == ABSENT; role++)
        table.pages = table.columns[role];
    if (reading.page_size > 1 && table.columns[ADDRESS] != ABSENT)
        table.pages = table.columns[ADDRESS];
    if (table.pages == ABSENT)
        refuse_cell((struct word){text.at, header->end - text.at}, NO_PAGE_COLUMN);
}

/* A quoted cell may hold line breaks. */
static void finish_row(const struct row *row)
{
    for (const char *at = text.at; at < row->end; at++)
        text.line += *at == '\n';
    finish_line(row->end);
}

static void read_header(void)
{
    const char *below = line_after(text.at);
    struct row header, row;

    table.delimiter = row_split_header(text.at, &header);
    table.width = header.count;
    row_split(below ? below : text.at, table.delimiter, &row);
    find_columns(&header, &row);
    for (unsigned column = 0; column < header.count; column++) {
        struct word cell = header.cells[column];

        if (column != table.pages && column != table.columns[OPERATION] &&
            column != table.columns[WRITTEN] && cell.length > 0)
            note_passed_over("column", cell.at, cell.at + cell.length);
    }

    if (!reading.page_size && table.pages == table.columns[ADDRESS])
        reading.page_size = TRACE_PAGE_SIZE;
    for (; below && reading.page_size; below = line_after(below)) {
        row_split(below, table.delimiter, &row);
        reading.bare_hex |= word_is_bare_hex(row_cell(&row, table.pages));
    }
    finish_row(&header);
}

static bool is_write(const struct row *row)
{
    struct word operation = row_cell(row, table.columns[OPERATION]);
    struct word written = row_cell(row, table.columns[WRITTEN]);
    bool writes = word_is_one_of(operation, WRITE_WORDS " m modify");
    bool flagged = word_is_one_of(written, "1 true yes y x " WRITE_WORDS);

    if (operation.length && !writes && !word_is_one_of(operation, READ_WORDS " i fetch"))
        refuse_cell(operation, "is neither a read nor a write: write R or W, or rename the column");
    if (written.length && !flagged && !word_is_one_of(written, "0 false no n " READ_WORDS))
        refuse_cell(written, "is neither yes nor no: write 1 or 0, or rename the column");
    return writes || flagged;
}

static void check_process(const struct row *row)
{
    struct word cell = row_cell(row, table.columns[PROCESS]);
    struct excerpt process = excerpt_between(cell.at, cell.at + cell.length);

    if (reading.references == 0)
        table.process = process;
    if (strcmp(process.text, table.process.text) != 0)
        refuse_cell(cell, "is a second process, whose pages are its own: give each page a name "
                          "such as p2_7, and remove the column");
}

static void read_row(void)
{
    struct row row;
    struct token token;

    row_split(text.at, table.delimiter, &row);
    if (row.count > table.width)
        refuse_cell(row.cells[row.count - 1], "has no heading above it: add one, or remove it");

    struct word cell = row_cell(&row, table.pages);
    const char *at = cell.at;
    if (cell.length == 0)
        refuse_cell((struct word){text.at, row.end - text.at}, "has no page: fill or remove it");
    if (!take_token(&at, IN_STRING, &token) || token.mark == MARK_APART) {
        token = (struct token){.page = word_at(cell.at)}; /* that mark was in the next cell */
        at = cell.at + token.page.length;
    }
    if (is_digit(*cell.at) && at[0] == '.' && at[1] == '0' && at[2] != '0')
        at += 2; /* as pandas writes whole numbers; but 1.000 is a thousand in much of the world */
    if (at != cell.at + cell.length)
        refuse_cell(cell, "is not one page: write a whole number in plain digits, or a name");
    if (table.columns[PROCESS] != ABSENT)
        check_process(&row);
    token.write |= is_write(&row);
    emit_token(&token);
    finish_row(&row);
}

static void read_csv(void)
{
    if (text_find_content())
        read_header();
    while (text_find_content())
        read_row();
}

const struct format csv_format = {"csv", "a table with a header", read_csv, .example = "7,W"};
