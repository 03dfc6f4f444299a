/* The working is a list of parts. Each has a heading, then paragraphs and grids, and last the
 * questions that it answers, which Practice and quizzes ask before they show it. */
#pragma once

#include "lib/base.h"

extern bool shows_hex; /* as the user's addresses are */

void part_begin(const char *heading);
void part_say(const char *pattern, ...) PRINTF_LIKE(1);
void part_end(void);

/* The first row holds the headings. */
void grid_begin(void);
void grid_row(const char *const *cells, unsigned count);
void grid_end(void);

/* `hint` says what kinds of answer there are, or is "". */
void part_ask(const char *label, uint64_t value, const char *as_shown, const char *hint);
void part_ask_count(const char *label, uint64_t count); /* which is shown in decimal */
void part_ask_word(const char *label, const char *word, const char *hint);

const char *number_text(uint64_t number);   /* of an address, a page or a frame: 0x2a, or 42 */
const char *size_text(uint64_t bytes);      /* 4,096 bytes (4 KiB) */
const char *power_size_text(unsigned bits); /* 4 KiB */

void json_if_known(const char *key, bool is_known, uint64_t number); /* or else null */
