/* For the formats that have a line for each reference: leaving a line, and refusing one. */
#include <inttypes.h>

#include "tools/reader/format.h"

void refuse_line(const char *at)
{
    const struct format *format = reading.format;
    char skip[80] = "";

    while (at > text.at && is_word_character(at[-1]) && is_word_character(*at))
        at--;
    if (reading.references == 0)
        snprintf(skip, sizeof skip, ". If it is a title or holds counts, give --skip %" PRIu64,
                 text.line);
    refuse(at,
           "does not fit the format %s, whose lines are like '%s': correct the line, put # "
           "before it, or give another --format%s%s",
           format->name, format->example, reading.given_base ? " or --base" : "", skip);
}

void finish_unusual_line(const char *at)
{
    at = after_gap(at);
    if (at - text.at > LONGEST_LINE)
        refuse(text.at,
               "starts a line longer than the limit of %d bytes: put one reference on each line",
               LONGEST_LINE);
    if (*at != '\n' && !is_comment(at))
        refuse_line(at);
    text.comments += *at != '\n';
    text_leave_line(at);
}
