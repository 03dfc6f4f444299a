/* What the cells of a table mean, whether a header or --columns has named them. */
#pragma once

#include "tools/reader/row.h"
#include "tools/reader/token.h"

#define ABSENT MOST_COLUMNS

#define PAGE_HEADINGS                                                                              \
    "page pagenumber pageno pagenum pageid vpn virtualpage virtualpagenumber "                     \
    "pagereference pagereferenced referencedpage"
#define PROCESS_HEADINGS "pid process processid asid"

/* Where a trace's columns are. All but `pages` may be ABSENT. */
struct trace_columns {
    unsigned pages, operation, written, process, count;
    bool numbered_operations; /* 0, 1 and 2, as Dinero has them */
};

void emit_row(const struct row *row, const struct trace_columns *columns);

struct word without_point_zero(struct word cell);       /* 12.0, as pandas writes a whole number */
void term_in_cell(struct word cell, struct term *term); /* which must be one page, or one address */
void enter_process_in(const struct row *row, unsigned column); /* unless that is ABSENT */
