/* The smallest pieces of every format: words and numbers. */
#pragma once

#include "tools/reader/text.h"

/* A run of letters, digits and underscores. */
struct word {
    const char *at;
    size_t length;
};

struct word word_at(const char *at);
bool word_made_of(struct word word, const char *characters);
bool word_has_digit(struct word word);
bool word_is_one_of(struct word word, const char *choices); /* lower case, with spaces between */

#define HEX_DIGITS DIGITS "abcdefABCDEF"

#define READ_WORDS  "r read l load"
#define WRITE_WORDS "w write s store"

/* Whether it can only be a number in hexadecimal: 1f and bfffe798 must be, but a1 may be a name. */
bool word_is_bare_hex(struct word word);

static inline bool has_hex_prefix(const char *at)
{
    return at[0] == '0' && (at[1] | 0x20) == 'x';
}

/* ---- If what these want is at `*at`, they take it and move on. A trace's time is spent here. */

extern const unsigned char digit_values[256];       /* plus one: other characters have 0 */
bool digits_fit(const char *digits, unsigned base); /* in 64 bits */

static inline bool take_number(const char **at, unsigned base, uint64_t *number)
{
    const char *end = *at;
    uint64_t value = 0;

#pragma GCC unroll 8
    for (unsigned digit; (digit = digit_values[(unsigned char)*end] - 1u) < base; end++)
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
