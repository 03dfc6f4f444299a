/* The format `digits`: pages that are run together, as in 0172327103. */
#include <string.h>

#include "tools/reader/base.h"
#include "tools/reader/format.h"
#include "tools/reader/title.h"

#define SHORTEST_RUN 4 /* digits, on a line that has words too */

/* Returns how many characters it took. */
static size_t read_one(const char *at)
{
    if (digit_value(*at) < reading.base) {
        bool write = (at[1] | 0x20) == 'w' || at[1] == '\'';

        emit_address(digit_value(*at), write);
        return 1 + (write || (at[1] | 0x20) == 'r');
    }
    if (*at == '|')
        emit_tick();
    else if (after_gap(at) == at && !(strchr(".\"", *at) && (ends_line(at + 1) || *at == '"')))
        refuse(at, "is not a %s digit: put # before a remark, or leave out --format digits",
               base_name(reading.base));
    return 1;
}

/* Such as "Frames: 3", but not "String: 0172". */
static bool is_title_of_digits(const char *line)
{
    const char *end = line_end(line);
    size_t digits = 0;

    for (const char *at = line; at < end && !is_comment(at); at++)
        digits += is_digit(*at);
    return is_rule(line) || (has_prose(line, end) && digits < SHORTEST_RUN &&
                             !is_digit(*after_blanks(line)) && !starts_list(line));
}

static void read_digits(void)
{
    if (reading.page_size)
        fail("--format digits takes each digit as a page: leave out --page-size");
    survey_ticks();
    if (reading.given_base)
        reading.base = reading.given_base;

    const char *first = text.at;
    while (line_after(first) && is_title_of_digits(first))
        first = line_after(first);
    pass_title(first);
    note_counts(true);
    while (text_find_content()) {
        if (reading.references == 0)
            pass_labels();
        while (text_more() && *text.at != '\n' && !is_comment(text.at))
            text.at += read_one(text.at);
        text.comments += is_comment(text.at);
        text_leave_line(text.at);
    }
}

const struct format digits_format = {"digits", "a page for each digit", read_digits};
