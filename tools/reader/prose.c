/* Tells what people write around a string (titles and labels) from the string itself. */
#include <string.h>

#include "tools/reader/format.h"

#define SHORTEST_WORD 3
#define LONGEST_LABEL 1024

static bool is_foreign(char c)
{
    return c & 0x80;
}

/* A word, with what hangs together in prose: accents, 9.8, 1/2, 12:30, and the date 2024-03-01. */
static struct word phrase_at(const char *at)
{
    bool date = strspn(at, DIGITS) == 4 && at[4] == '-' && strspn(at + 5, DIGITS) == 2;
    const char *end = at;

    while (is_word_character(*end) || is_foreign(*end) ||
           (end > at && strchr(date ? "-:" : "./:", *end) && is_digit(end[1])))
        end++;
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

/* Three pages of a kind in a row, or two at the end. "Exercise 9.8, a 3-frame memory" has none. */
bool lists_pages(const char *at, const char *end)
{
    enum {
        NOT_A_PAGE,
        NUMBERED,
        LETTERED
    } last = NOT_A_PAGE, kind;
    unsigned run = 0;

    for (struct word word; at < end && run < 3; at += MAX(word.length, 1)) {
        word = phrase_at(at);
        if (word.length == 0 || (run > 0 && last == NUMBERED && word_is_one_of(word, "r w")))
            continue;
        if (is_digit(*at))
            kind = NUMBERED;
        else
            kind = word.length == 1 || is_digit(at[1]) ? LETTERED : NOT_A_PAGE;
        run = kind == NOT_A_PAGE ? 0 : kind == last ? run + 1 : 1;
        last = kind;
    }
    return run >= 2;
}

/* A label ends at a : or = that is no mark, or at a word such as "string" just before a number. */
static const char *label_end(const char *at, const char *end)
{
    for (struct word word; at < end && !is_comment(at); at += MAX(word.length, 1)) {
        word = word_at(at);
        if (*at == '=' && at[1] != '>')
            return at + 1;
        if (*at == ':' && !word_is_one_of(word_at(after_blanks(at + 1)), "r w read write"))
            return at + 1;
        if (*at == ':' && at[1] == ' ' && has_prose(text.at, at))
            return at + 1;
        if (word_is_one_of(word, "string sequence stream references pages addresses is are") &&
            is_digit(*after_gap(at + word.length)) && lists_pages(at, end) &&
            !memchr(at, ':', strcspn(at, ",\n")))
            return at + word.length;
    }
    return NULL;
}

/* Such as "S =" or "Q3: ". But "P1:3" may be a process and its page. */
static bool is_symbol(const char *at, const char *end)
{
    struct word word = phrase_at(at);

    return word.length > 0 && !is_digit(*at) && after_blanks(at + word.length) == end - 1 &&
           (end[-1] == '=' || *end == ' ' || *end == '\n');
}

void pass_labels(void)
{
    const char *start = after_blanks(text.at), *at = start, *end;
    const char *limit = start + MIN(line_end(start) - start, LONGEST_LABEL);

    while ((end = label_end(at, limit)) && !lists_pages(at, end) &&
           (has_prose(at, end) || (at == start && is_symbol(at, end))))
        at = end;
    if (at > start)
        note_passed_over("label", start, at);
    text.at = at;
}
