/* Tells a starting state that is a table from one that is a string, and reads it as that. */
#include <string.h>

#include "tools/reader/base.h"
#include "tools/reader/format.h"
#include "tools/reader/table.h"

/* In a string a dash only parts two pages, so a free frame would be lost without a word. */
static void refuse_free_frames_in_string(void)
{
    for (const char *at = text.at; at < text.end; at = after_word(at))
        if (*at == '-' && at[strspn(at, "-")] != '>' &&
            (at == text.at || !(is_word_character(at[-1]) || at[-1] == '-')))
            refuse(at, "may be a free frame: leave it out and give --frames, or write a table");
}

bool start_shows_hex(void)
{
    struct start_header header;

    if (!text_find_content())
        return false;
    text_fill();
    if (start_header_find(&header))
        return table_shows_hex(&header);
    return base_clues_of_text().hex.at;
}

void start_read(void)
{
    struct start_header header;

    if (!text_find_content()) {
        result_print("note\t%s starts empty\n", text.of_tlb ? "the TLB's table is empty, so the TLB"
                                                            : "the start is empty, so memory");
        return;
    }
    text_fill();
    if (start_header_find(&header)) {
        (text.of_tlb ? start_tlb_table_read : start_table_read)(&header);
        return;
    }
    reading.format = detect_format("string");
    if (is_laid_out_in_columns(text.at))
        refuse_whole_line(text.at,
                          "may be a row of a table: put a header such as '%s' above it, or list "
                          "the pages on one line",
                          text.of_tlb ? "set tag frame valid" : "page loaded R M");
    if (!text.of_tlb)
        refuse_free_frames_in_string();
    reading.format->read();
}
