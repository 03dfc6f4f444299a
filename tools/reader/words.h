/* The smallest pieces of every format: words and numbers. */
#pragma once

#include "tools/reader/text.h"

/* A run of letters, digits and underscores. */
struct word {
    const char *at;
    size_t length;
};

struct word word_at(const char *at);
const char *after_word(const char *at); /* or after the comment or the one character at `at` */
size_t words_on(const char *line);      /* before any comment */
bool words_match(struct word a, struct word b); /* in any letter case */
bool word_made_of(struct word word, const char *characters);
bool word_has_digit(struct word word);
bool word_is_one_of(struct word word, const char *choices); /* lower case, with spaces between */

#define HEX_DIGITS DIGITS "abcdefABCDEF"

#define MARK_WORDS  "r w read write"
#define READ_WORDS  "r read l load"
#define WRITE_WORDS "w write s store"

/* Whether it can only be a number in hexadecimal: 1f and bfffe798 must be, but a1 may be a name. */
bool word_is_bare_hex(struct word word);

static inline bool has_hex_prefix(const char *at)
{
    return at[0] == '0' && (at[1] | 0x20) == 'x';
}

static inline struct excerpt excerpt_of_word(struct word word)
{
    return excerpt_between(word.at, word.at + word.length);
}

#define note_word(word, ...)   note_excerpt(excerpt_of_word(word), __VA_ARGS__)
#define refuse_word(word, ...) refuse_excerpt(excerpt_of_word(word), __VA_ARGS__)

/* ---- If what these want is at `*at`, they take it and move on. A trace's time is spent here. */

extern const unsigned char digit_values[256];       /* plus one: other characters have 0 */
bool digits_fit(const char *digits, unsigned base); /* in 64 bits */

static inline unsigned digit_value(char c) /* greater than any base, if it is no digit */
{
    return digit_values[(unsigned char)c] - 1u;
}

static inline bool take_number(const char **at, unsigned base, uint64_t *number)
{
    const char *end = *at;
    uint64_t value = 0;

#pragma GCC unroll 8
    for (unsigned digit; (digit = digit_value(*end)) < base; end++)
        value = value * base + digit;
    if (end == *at || (end - *at > 16 && !digits_fit(*at, base)))
        return false;
    *at = end;
    *number = value;
    return true;
}

/* With or without 0x. */
static inline bool take_hex(const char **at, uint64_t *number)
{
    const char *digits = has_hex_prefix(*at) ? *at + 2 : *at;

    if (!take_number(&digits, 16, number))
        return false;
    *at = digits;
    return true;
}

/* One of READ_WORDS or WRITE_WORDS. Which comes next is unpredictable, so no branch asks. */
static inline bool take_operation(const char **at, bool *write)
{
    enum {
        READS = 1,
        WRITES,
    };
    static const char initials[256] = {
        ['r'] = READS, ['l'] = READS, ['w'] = WRITES, ['s'] = WRITES};
    char meaning = initials[(unsigned char)**at | 0x20];

    if (!meaning)
        return false;
    if (!is_word_character((*at)[1]))
        *at += 1;
    else if (word_is_one_of(word_at(*at), READ_WORDS " " WRITE_WORDS))
        *at += word_at(*at).length;
    else
        return false;
    *write = meaning == WRITES;
    return true;
}
