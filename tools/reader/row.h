/* One row of a spreadsheet that was saved as text. */
#pragma once

#include "tools/reader/words.h"

#define MOST_COLUMNS 256

struct row {
    struct word cells[MOST_COLUMNS]; /* without quotes or padding */
    unsigned count;                  /* up to the last that is not empty */
    const char *end;
};

void row_split(const char *at, char delimiter, struct row *row);
struct word row_cell(const struct row *row, unsigned column); /* empty, beyond the last */

/* These split by whichever delimiter gives the most cells. The first returns it. */
char row_split_header(const char *line, struct row *row);
unsigned row_width(const char *line);

/* For columns that are parted by blanks, or by anything. `ends` lists the characters that end a
 * cell besides blanks; any cell may end in a colon. A comment ends the row. */
void row_split_loosely(const char *at, const char *ends, struct row *row);

/* `choices` are in lower case, with spaces between. Case, spaces and punctuation in a heading make
 * no difference, and it may be plural. */
bool heading_is_one_of(struct word heading, const char *choices);

/* For a message that suggests --columns: a ",_" for each of `width` columns after the `named`. */
const char *unnamed_columns(size_t named, size_t width);

void finish_row(const struct row *row); /* as finish_line does */
