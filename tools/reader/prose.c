/* Judges a line by its words alone. */
#include "tools/reader/prose.h"

#include <string.h>

#define SHORTEST_WORD 3

static bool is_foreign(char c)
{
    return c & 0x80;
}

struct word phrase_at(const char *at)
{
    bool date = strspn(at, DIGITS) == 4 && at[4] == '-' && strspn(at + 5, DIGITS) == 2;
    const char *end = at;
    const char *joints = date ? "-:" : is_digit(*at) ? "./:" : "./";

    for (; is_word_character(*end) || is_foreign(*end) ||
           (end > at && strchr(joints, *end) && is_digit(end[1]));
         end++)
        if (is_foreign(*end) && is_digit(end[1]) && !is_digit(*at))
            return (struct word){at, end + 1 - at}; /* Chinese has no space before a number */
    return (struct word){at, end - at};
}

bool is_rule(const char *line)
{
    size_t length = strspn(line, "-=_*~ +|:\t"), strokes = 0;

    for (size_t i = 0; i < length; i++)
        strokes += strchr("-=_*~", line[i]) != NULL;
    return strokes > 0 && length >= 3 && ends_line(line + length);
}

bool has_prose(const char *at, const char *end)
{
    while (at < end) {
        struct word word = phrase_at(at);
        size_t letters = 0;

        while (is_letter(at[letters]) || is_foreign(at[letters]))
            letters++;
        if (letters >= SHORTEST_WORD && !word_made_of(word, HEX_DIGITS "hH") &&
            !word_is_one_of(word, READ_WORDS " " WRITE_WORDS))
            return true;
        at += MAX(word.length, 1);
    }
    return false;
}

bool line_has_prose(const char *line)
{
    return has_prose(line, line + strcspn(line, "#\n"));
}

enum page_kind page_kind_of(struct word word)
{
    if (word.length > 0 && is_digit(*word.at))
        return NUMBERED_PAGE;
    return word.length == 1 || (word.length > 1 && is_digit(word.at[1])) ? LETTERED_PAGE
                                                                         : NOT_A_PAGE;
}

/* Three pages of a kind in a row, or two at the end. "Exercise 9.8, a 3-frame memory" has none. */
bool lists_pages(const char *at, const char *end)
{
    enum page_kind last = NOT_A_PAGE;
    unsigned run = 0;

    for (struct word word; at < end && run < 3; at += MAX(word.length, 1)) {
        word = phrase_at(at);
        if (word.length == 0 || (last == NUMBERED_PAGE && word_is_one_of(word, MARK_WORDS)))
            continue;

        enum page_kind kind = page_kind_of(word);
        run = kind == NOT_A_PAGE ? 0 : kind == last ? run + 1 : 1;
        last = kind;
    }
    return run >= 2;
}
