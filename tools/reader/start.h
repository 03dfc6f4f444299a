/* The starting state: what is in memory before the first reference. A string or a table becomes
 * rows, and the rows become a struct start. */
#pragma once

#include "tools/reader/cells.h"

#define MOST_START_ROWS STRING_MOST_FRAMES

/* ---- For reader.c, in this order ---- */

void start_open(const struct start_input *flags);
bool start_shows_hex(void); /* of either text, without reading it */
void start_read(void);      /* either text; this and the next two only if there is one */
void start_take_steps(const step_t *steps, size_t count);
void start_check(void);
uint32_t start_settle_frames(void);
void start_finish(void);
void start_see_steps(const step_t *steps, size_t count); /* those of the input */
void start_check_against_input(void);
bool start_is_hex(void);
uint32_t start_pages_unused(void);

/* The same for the TLB, which is read after the start. */
void start_tlb_open(const struct start_input *flags);
void start_tlb_take_steps(const step_t *steps, size_t count);
void start_tlb_finish(void);
void start_tlb_check_against_input(void);

/* ---- Between the files that read it ---- */

enum start_column {
    START_PAGE,
    START_FRAME,
    START_LOADED,
    START_LAST_USE,
    START_REFERENCED,
    START_DIRTY,
    START_COUNT,
    START_VALID,
    START_PROCESS,
    START_SET, /* these two only in a TLB */
    START_TAG,
    START_COLUMNS,
};

struct start_header {
    const char *line;
    char delimiter;                  /* or 0, for blanks */
    struct row headings;             /* of the first part */
    unsigned parts, stride, width;   /* a table may be printed in parts, side by side */
    bool shares_set;                 /* one column of sets serves them all: they are ways */
    unsigned columns[START_COLUMNS]; /* or ABSENT */
    struct word repeated;            /* a second heading of some kind, or no word */
};

/* Looks for it among the first lines, and moves nothing. */
bool start_header_find(struct start_header *header);
void start_row_split(const struct start_header *header, const char *line, struct row *row);

/* A page in memory, or a free frame. */
struct start_row {
    struct start_frame entry; /* whose number is not known yet */
    uint64_t frame;           /* the table's own number for it */
    unsigned part;            /* of the table */
    struct excerpt place;     /* with no line, if it is from a string */
};

void start_has_hex(bool with_decimal_pages); /* bare, in its frames */
void start_table_read(const struct start_header *header);
void start_tlb_table_read(const struct start_header *header);
void start_add_row(const struct start_row *row);
void start_has_column(enum start_column column);
