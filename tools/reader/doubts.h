/* Some tokens are fine alone, and ambiguous in company: `1-5` among commas, `frames` among numbers.
 * The formats say what they see, and this judges the whole at the end. */
#pragma once

#include "tools/reader/words.h"

enum sight {
    /* Pages. */
    NUMBER,
    DECIMAL,
    LETTER,       /* a */
    MARK_ALONE,   /* r, w */
    PAIR,         /* ab */
    PAIR_IN_W,    /* aw */
    WORD,         /* stack */
    CODE,         /* p1 */
    CODE_IN_W,    /* w1 */
    PLAIN_NAME,   /* longer than a letter, and cannot be a page with r or w stuck to it */
    SHORT_NUMBER, /* of one or two digits */
    LONG_ALONE,   /* the first of eight or more, alone on its line */
    OTHER_NUMBER,

    /* What stands around them in a string. */
    MARKED_APART, /* 1 W */
    UNMARKED,
    BRACKETED,
    UNBRACKETED,
    DASH,
    SECOND_DASH,
    SPACED,
    THOUSANDS, /* 1,000 */
    TIGHT,     /* 1,0 */
    SIGHTS,
};

void doubts_open(void);
void doubts_see(enum sight sight, const char *at);
void doubts_see_excerpt(enum sight sight, struct excerpt excerpt);
void doubts_see_length(struct word page, bool alone_on_line);
bool doubts_saw(enum sight sight);
void doubts_settle_refusals(void);
void doubts_settle(void); /* the refusals, and then the notes */
