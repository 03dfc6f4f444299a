/* Tells what people write from what lists pages. */
#pragma once

#include "tools/reader/words.h"

/* Whether the text up to `end` has a word that only people write, and whether it lists pages. */
bool has_prose(const char *at, const char *end);
bool lists_pages(const char *at, const char *end);
bool line_has_prose(const char *line); /* before any # */
bool is_rule(const char *line);        /* such as ----- or |---|:-:| */

/* A word, with what hangs together in prose: accents, 9.8, 1/2, 12:30, and the date 2024-03-01. */
struct word phrase_at(const char *at);

enum page_kind {
    NOT_A_PAGE,
    NUMBERED_PAGE, /* 7 */
    LETTERED_PAGE, /* a, p1 */
};

enum page_kind page_kind_of(struct word word);
