/* The format `pages`: one reference a line, written as it would be in a string. */
#include "tools/reader/doubts.h"
#include "tools/reader/format.h"
#include "tools/reader/token.h"

bool is_page_line(const char *line, bool *marked_apart)
{
    struct token token;

    line = after_gap(line);
    if (!take_token(&line, ALONE, &token) || !ends_line(line))
        return false;
    *marked_apart = token.mark == MARK_APART;
    return true;
}

static bool has_bare_hex(const char *line)
{
    do {
        const char *at = after_gap(line);
        struct token token;

        if (take_token(&at, ALONE, &token) && word_is_bare_hex(token.page))
            return true;
    } while ((line = line_after(line)));
    return false;
}

static void read_pages(void)
{
    struct token token;

    reading.bare_hex = reading.page_size && has_bare_hex(text.at);
    while (text_find_content()) {
        const char *at = after_gap(text.at);

        if (!take_token(&at, ALONE, &token))
            refuse_line(at);
        emit_token(&token);
        doubts_see_length(token.page, true);
        finish_line(at);
    }
}

const struct format pages_format = {"pages", "one reference a line", read_pages, .example = "7 W"};
