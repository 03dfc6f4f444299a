/* The format `pages`: one reference a line, written as it would be in a string. */
#include "tools/reader/base.h"
#include "tools/reader/doubts.h"
#include "tools/reader/format.h"
#include "tools/reader/token.h"

bool is_page_line(const char *line, bool *marked_apart)
{
    struct token token;

    line = after_gap(line);
    line += is_end_mark(line);
    if (!take_token(&line, ALONE, &token) || !ends_line(line))
        return false;
    *marked_apart = token.mark == MARK_APART;
    return true;
}

static void read_pages(void)
{
    struct token token;

    reading.base = base_choose_for_text();
    while (text_find_content()) {
        const char *at = after_gap(text.at);

        if (take_token(&at, ALONE, &token)) {
            if (!ends_line(at))
                refuse_line(at);
            emit_token(&token);
            doubts_see_length(token.page, true);
        } else if (!take_end_mark(&at)) {
            refuse_line(at);
        }
        finish_line(at);
    }
}

const struct format pages_format = {"pages", "one reference a line", read_pages, .example = "7 W"};
