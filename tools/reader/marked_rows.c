/* A row of pages, with a row of r and w above or below it, as exams print them:
 *
 *   page  4 1 6 4
 *   op    r w r r
 */
#include <string.h>

#include "tools/reader/base.h"
#include "tools/reader/cells.h"
#include "tools/reader/format.h"
#include "tools/reader/title.h"

#define SURE_MARKS 3 /* so many in a row are marks, whatever is beside them */

/* Without its borders. */
static void split(const char *line, struct row *row)
{
    unsigned kept = 0;

    row_split_loosely(line, ",;|&", row);
    for (unsigned i = 0; i < row->count; i++)
        if (row->cells[i].length > 0 && !word_made_of(row->cells[i], "\\"))
            row->cells[kept++] = row->cells[i];
    row->count = kept;
}

/* The cells at the start of a row that can only be words. */
static unsigned label_length(const struct row *row)
{
    unsigned length = 0;

    while (length < row->count && !page_kind_of(row->cells[length]) &&
           !word_is_one_of(row->cells[length], MARK_WORDS))
        length++;
    return length;
}

/* How many cells follow the label, if all are marks; or else 0. */
static unsigned marks_on(const char *line)
{
    struct row row;

    split(line, &row);
    for (unsigned i = label_length(&row); i < row.count; i++)
        if (!word_is_one_of(row.cells[i], MARK_WORDS))
            return 0;
    return row.count - label_length(&row);
}

/* Whether the line can be a label and so many pages. */
static bool has_pages(const char *line, unsigned count)
{
    struct row row;

    split(line, &row);
    return !marks_on(line) && count <= row.count && row.count - count <= label_length(&row);
}

static const char *row_after(const char *line)
{
    do
        line = line_after(line);
    while (line && is_rule(line));
    return line;
}

static bool are_pair(const char *pages, const char *marks)
{
    unsigned count = marks_on(marks);

    if (count < 2 || marks_on(pages) || is_page_heading(word_at(marks))) /* as in "page,R,W" */
        return false;
    return has_pages(pages, count) || (count >= SURE_MARKS && lists_pages(pages, line_end(pages)));
}

const char *find_marked_rows(void)
{
    const char *line = text.at, *next;

    for (int count = 0; count < MOST_TITLE_LINES && (next = row_after(line));
         count++, line = next) {
        bool titles = is_title(line, true);

        if (!is_rule(line) &&
            (are_pair(next, line) || ((!titles || !row_after(next)) && are_pair(line, next))))
            return line;
        if (!titles)
            break;
    }
    return NULL;
}

static void note_label(const struct row *row, unsigned count)
{
    if (row->count > count) {
        struct word last = row->cells[row->count - count - 1];

        note_passed_over("label", row->cells[0].at, last.at + last.length);
    }
}

/* A table has a bar in every gap, or none. */
static void refuse_ticks(const struct word *pages, unsigned count)
{
    unsigned bars = 0;

    for (const char *at = pages->at; at < pages[count - 1].at; at++)
        bars += *at == '|';
    if (bars > 0 && bars < count - 1)
        refuse_whole_line(pages->at,
                          "has ticks beside a row of marks: write one row, as in 1 2w | 3");
}

static void read_pair(const char *pages_line, const char *marks_line)
{
    unsigned count = marks_on(marks_line);
    struct row pages, marks;
    struct term term;

    split(pages_line, &pages);
    split(marks_line, &marks);
    if (count == 0 || !has_pages(pages_line, count) || !ends_line(pages.end))
        refuse_whole_line(pages_line,
                          "needs a row of r and w with one for each page, and at most %d: "
                          "correct the rows, or write one row, as in 1 2w 3",
                          MOST_COLUMNS - 1);
    refuse_ticks(&pages.cells[pages.count - count], count);
    note_label(&pages, count);
    note_label(&marks, count);
    if (reading.references == 0)
        note_excerpt(excerpt_between(marks_line, marks.end),
                     "was taken as the marks of the pages %s it",
                     pages_line < marks_line ? "above" : "below");
    for (; count > 0; count--) {
        term_in_cell(pages.cells[pages.count - count], &term);
        term.write |= (*marks.cells[marks.count - count].at | 0x20) == 'w';
        emit_term(&term);
    }
}

/* A long table goes on in further pairs of rows. */
static void read_marked_rows(void)
{
    set_default_tick(STRING_TICK);
    reading.base = base_choose_for_text();
    while (text_find_content()) {
        text_fill();

        const char *first = text.at, *second = is_rule(first) ? first : row_after(first);
        if (!second)
            refuse_whole_line(
                first, "is not in a pair of rows, one of pages and one of r and w: " KEEP_ONLY_PAGES
                       " and their marks");
        if (marks_on(first))
            read_pair(second, first);
        else if (second != first)
            read_pair(first, second);
        text_leave_lines_through(second);
    }
}

const struct format marked_rows_format = {"string", "a row of pages with a row of marks",
                                          read_marked_rows};
