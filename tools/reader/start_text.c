/* Tells a starting state that is a table from one that is a string, and reads it as that. */
#include <string.h>

#include "tools/reader/format.h"
#include "tools/reader/start.h"

/* In a string a dash only parts two pages, so a free frame would be lost without a word. */
static void refuse_free_frames_in_string(void)
{
    for (const char *at = text.at; at < text.end; at = after_word(at))
        if (*at == '-' && at[strspn(at, "-")] != '>' &&
            (at == text.at || !(is_word_character(at[-1]) || at[-1] == '-')))
            refuse(at, "may be a free frame: leave it out and give --frames, or write a table");
}

void start_read(void)
{
    struct start_header header;

    if (!text_find_content()) {
        result_print("note\tthe start is empty, so memory starts empty\n");
        return;
    }
    text_fill();
    if (start_header_find(&header)) {
        start_table_read(&header);
        return;
    }
    reading.format = detect_format("string");
    if (is_laid_out_in_columns(text.at))
        refuse_whole_line(text.at,
                          "may be a row of a table: put a header such as 'page loaded R M' "
                          "above it, or list the pages on one line");
    refuse_free_frames_in_string();
    reading.format->read();
}
