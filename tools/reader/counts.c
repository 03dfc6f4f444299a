/* A file for a course's own program often starts with the number of frames, pages or references.
 * Nothing proves that those are not pages, so they are read as pages, with a note. */
#include <inttypes.h>
#include <string.h>

#include "tools/reader/format.h"
#include "tools/reader/title.h"

#define MOST_COUNTS   3 /* above a row of pages; or lines of them, above a column */
#define SHORTEST_LIST 4

static bool has_only_numbers(const char *line)
{
    return line && is_digit(*after_gap(line)) && ends_line(line + strspn(line, DIGITS " \t,;"));
}

static uint64_t number_on(const char *line)
{
    uint64_t number = 0;

    take_number(&(const char *){after_gap(line)}, 10, &number);
    return number;
}

/* How many lines there are from `first` on, if each has one page; or else 0. */
static size_t column_height(const char *first)
{
    size_t lines = 0;
    bool marked_apart;

    for (const char *line = first; line; line = line_after(line)) {
        if (!is_page_line(line, &marked_apart))
            return 0;
        lines += *after_gap(line) != '-';
    }
    return lines;
}

/* Each of these returns the last line that may hold counts, or NULL. */

static const char *counts_above_column(const char *first)
{
    const char *second = line_after(first);

    for (int lines = 1; lines < MOST_COUNTS && has_only_numbers(second) && words_on(second) > 1;
         lines++) {
        first = second;
        second = line_after(first);
    }

    size_t height = column_height(second);
    bool is_whole = text.complete && height > SHORTEST_LIST;

    if (is_whole && has_only_numbers(second) && number_on(second) == height - 1)
        return second;
    if (height > 1 &&
        (words_on(first) > 1 || (reading.frames && number_on(first) == reading.frames)))
        return first;
    return is_whole && number_on(first) == height ? first : NULL;
}

static const char *counts_above_row(const char *line, bool by_digit)
{
    for (size_t counts = 0; has_only_numbers(line); line = line_after(line)) {
        const char *below = line_after(line);

        counts += words_on(line);
        if (!below || counts > MOST_COUNTS)
            break;

        size_t pages = by_digit ? strspn(after_gap(below), DIGITS " ") : words_on(below);
        if (pages >= MAX(SHORTEST_LIST, 2 * counts))
            return line;
    }
    return NULL;
}

void note_counts(bool by_digit)
{
    if (text.of_start || !has_only_numbers(text.at))
        return;

    const char *last = counts_above_row(text.at, by_digit);
    if (last || (last = counts_above_column(text.at)))
        note_excerpt(excerpt_between(after_blanks(text.at), line_end(last)),
                     "was read as part of the list: if it counts the frames or the references, "
                     "give --skip %" PRIu64,
                     excerpt_of_token(last).line);
}
