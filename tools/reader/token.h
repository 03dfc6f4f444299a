/* One reference as people write it: a page or an address, perhaps marked as a read or a write. */
#pragma once

#include "tools/reader/pages.h"

struct token {
    struct word page;
    bool write;
    enum {
        NO_MARK,
        MARK_JOINED, /* 2w  2:w  2(write)  W(2)  2' */
        MARK_APART,  /* 2 W  or  W 2 */
    } mark;
};

enum token_setting {
    IN_STRING,
    IN_QUOTES, /* where ' ends the quotation, and is no mark */
    ALONE,     /* on a line or in a cell, where `a w` cannot be two pages */
};

/* If a token is at `*at`, takes it and moves on. */
bool take_token(const char **at, enum token_setting setting, struct token *token);

/* A -1 may end a list, as it does for many a course's own program. No token may follow it. */
static inline bool is_end_mark(const char *at)
{
    return at[0] == '-' && at[1] == '1' && !is_word_character(at[2]);
}

bool take_end_mark(const char **at);

/* What a token means. */
struct term {
    uint64_t number; /* a page or an address */
    bool write;
    char name[LONGEST_NAME + 1]; /* empty if it is a number */
};

void resolve_token(const struct token *token, struct term *term); /* or refuses it */
void emit_term(const struct term *term);
void emit_token(const struct token *token); /* both of those */

const char *
digits_advice(struct word word); /* to end a refusal, if these may be pages run together */
