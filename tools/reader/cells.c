/* Turns one row of a trace into references. */
#include "tools/reader/cells.h"

#include <string.h>

#include "tools/reader/format.h"

/* But 1.000 is a thousand in much of the world. */
struct word without_point_zero(struct word cell)
{
    size_t digits = strspn(cell.at, DIGITS);

    if (digits > 0 && digits + 2 == cell.length && strncmp(cell.at + digits, ".0", 2) == 0)
        cell.length = digits;
    return cell;
}

void term_in_cell(struct word cell, struct term *term)
{
    cell = without_point_zero(cell);

    const char *at = cell.at;
    struct token token;

    if (!take_token(&at, IN_STRING, &token) || token.mark == MARK_APART ||
        at > cell.at + cell.length) {
        token = (struct token){.page = word_at(cell.at)}; /* that mark was in the next cell */
        at = cell.at + token.page.length;
    }
    if (at != cell.at + cell.length)
        refuse_word(cell, "is not one page: write a whole number in plain digits, or a name");
    resolve_token(&token, term);
}

static struct word required_cell(const struct row *row, unsigned column, const char *complaint)
{
    if (row_cell(row, column).length == 0)
        refuse_excerpt(excerpt_between(text.at, row->end), "%s", complaint);
    return row->cells[column];
}

void enter_process_in(const struct row *row, unsigned column)
{
    if (column == ABSENT)
        return;
    reading.has_processes = true;

    /* A column that is empty from its first row on says nothing. */
    bool named = process_count() > 0 && *process_name(current_process);
    struct word cell =
        without_point_zero(named ? required_cell(row, column, "has no process: fill or remove it")
                                 : row_cell(row, column));

    /* Or each of these would pass for one more process. */
    if (cell.length > 0 && (*cell.at == '#' || word_is_one_of(cell, "nan n/a inf") ||
                            (is_digit(*cell.at) && memchr(cell.at, '+', cell.length))))
        refuse_word(cell, "is not a process: write a whole number in plain digits, or a name");
    process_enter(cell);
    if (process_count() > 1 && !*process_name(0))
        refuse_word(row->cells[column],
                    "is a process, but the rows before it have none: fill them");
}

static bool is_write(const struct row *row, const struct trace_columns *columns)
{
    struct word operation = row_cell(row, columns->operation);
    struct word written = row_cell(row, columns->written);
    bool writes = word_is_one_of(operation, WRITE_WORDS " m modify");
    bool flagged = word_is_one_of(written, "1 true yes y x " WRITE_WORDS);

    if (columns->numbered_operations && word_is_one_of(operation, "0 1 2"))
        return *operation.at == '1';
    if (operation.length && !writes && !word_is_one_of(operation, READ_WORDS " i fetch"))
        refuse_word(operation, "is neither a read nor a write: write R or W, or rename the column");
    if (written.length && !flagged && !word_is_one_of(written, "0 false no n " READ_WORDS))
        refuse_word(written, "is neither yes nor no: write 1 or 0, or rename the column");
    return writes || flagged;
}

static uint64_t count_in(const struct row *row, unsigned column, const struct term *first)
{
    struct word cell =
        without_point_zero(required_cell(row, column, "has no count: fill or remove it"));
    const char *at = cell.at;
    uint64_t count;

    if (!take_number(&at, 10, &count) || at != cell.at + cell.length || count == 0)
        refuse_word(cell, "is not a count of pages: write a whole number from 1 up");
    if (*first->name)
        refuse_word(cell, "counts pages from a name: give the page a number");
    if (count > pages_allowed() ||
        count - 1 > (UINT64_MAX - first->number) / MAX(reading.page_size, 1))
        refuse_word(cell,
                    "passes the limit of distinct pages, or of 64 bits: is it a count of pages?");
    return count;
}

void emit_row(const struct row *row, const struct trace_columns *columns)
{
    struct word cell = required_cell(row, columns->pages, "has no page: fill or remove it");
    struct term term;

    if (cell.length == strlen("-1") && take_end_mark(&cell.at))
        return;
    term_in_cell(cell, &term);
    term.write |= is_write(row, columns);
    enter_process_in(row, columns->process);
    emit_term(&term);
    for (uint64_t left = columns->count == ABSENT ? 1 : count_in(row, columns->count, &term);
         left > 1; left--) {
        term.number += MAX(reading.page_size, 1);
        emit_term(&term);
    }
}
