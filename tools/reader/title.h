/* What stands before a list: titles, labels such as "Reference string:", and counts. */
#pragma once

#include "tools/reader/prose.h"

#define MOST_TITLE_LINES 12

/* These move nothing. With `over_string`, a line that holds a page is no title. */
bool is_title(const char *line, bool over_string);
bool starts_list(const char *line);        /* its words end in the first page of the list below */
const char *after_title(bool over_string); /* the first line that is no title */
void refuse_pages_in_title(const char *first);
void note_counts(bool by_digit); /* if the next line may hold counts, and not pages */

/* These move on, with a note of what they pass over. */
void pass_title(const char *first);
void pass_labels(void);
