/* Scans and classifies words and numbers. */
#include "tools/reader/words.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

struct word word_at(const char *at)
{
    size_t length = 0;

    while (is_word_character(at[length]))
        length++;
    return (struct word){at, length};
}

const char *after_word(const char *at)
{
    return is_comment(at) ? line_end(at) : at + MAX(word_at(at).length, 1);
}

size_t words_on(const char *line)
{
    size_t count = 0;

    for (; *line != '\n'; line = after_word(line))
        count += is_word_character(*line);
    return count;
}

bool words_match(struct word a, struct word b)
{
    return a.length == b.length && strncasecmp(a.at, b.at, a.length) == 0;
}

bool word_made_of(struct word word, const char *characters)
{
    return word.length > 0 && strspn(word.at, characters) >= word.length;
}

bool word_has_digit(struct word word)
{
    for (size_t i = 0; i < word.length; i++)
        if (is_digit(word.at[i]))
            return true;
    return false;
}

bool word_is_one_of(struct word word, const char *choices)
{
    while (*choices) {
        size_t length = strcspn(choices, " ");

        if (words_match(word, (struct word){choices, length}))
            return true;
        choices += length + (choices[length] == ' ');
    }
    return false;
}

bool word_is_bare_hex(struct word word)
{
    return word_made_of(word, HEX_DIGITS) && !word_made_of(word, DIGITS) &&
           (is_digit(*word.at) || word.length >= (word_has_digit(word) ? 4 : 8));
}

// clang-format off
const unsigned char digit_values[256] = {
    ['0'] = 1, 2, 3, 4, 5, 6, 7, 8, 9, 10,
    ['A'] = 11, 12, 13, 14, 15, 16,
    ['a'] = 11, 12, 13, 14, 15, 16,
};
// clang-format on

bool digits_fit(const char *digits, unsigned base)
{
    errno = 0;
    (void)strtoull(digits, NULL, (int)base);
    return errno == 0;
}
