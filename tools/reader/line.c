/* For the formats that have a line for each reference: leaving a line, and refusing one. */
#include "tools/reader/format.h"

void refuse_line(const char *at)
{
    const struct format *format = reading.format;

    while (at > text.at && is_word_character(at[-1]) && is_word_character(*at))
        at--;
    refuse(at,
           "does not fit the format %s, whose lines are like '%s': correct the line, put # "
           "before it, or give another --format",
           format->name, format->example);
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
