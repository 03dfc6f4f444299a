/* A number may name its base, as 0x1f, 1Fh and 0b11 do. One that does not is bare. Its base comes
 * from --base, or else from the numbers around it. */
#pragma once

#include "tools/reader/words.h"

#define NOT_IN_BASE                                                                                \
    "is not %s, as --base says it is: leave out --base, and start each hexadecimal number with "   \
    "0x and each binary one with 0b"

struct numeral {
    struct word digits; /* none, if the word is no number */
    unsigned base;
};

struct numeral numeral_of(struct word word, unsigned bare_base);
bool numeral_value(struct numeral numeral, uint64_t *value); /* if it is one, and fits in 64 bits */
const char *base_name(unsigned base);

/* What the pages, frames or addresses in view say of their base. Each word is the first of its
 * kind, or none. */
struct base_clues {
    struct word hex;      /* 2a00 */
    struct word padded;   /* 09 */
    struct word decimal;  /* 12 */
    struct word not_bits; /* 2, or any other bare number that cannot be binary */
    struct word bits;     /* 101001 */
    struct word prefixed; /* 0b11, which is a number in hexadecimal too */
    struct word grouped;  /* the 1001 of 0010 1001 */
};

void base_open(void); /* at the top of a text, whose title may name a base */
void base_see(struct base_clues *clues, struct word word);
struct base_clues base_clues_of_text(void); /* of every word in view */

/* These give a note if the base is in doubt. */
unsigned base_choose(const struct base_clues *clues);
unsigned base_choose_for_text(void);
unsigned base_choose_for_trace(const struct base_clues *clues);
