/* The one reader: turns a pasted string or a trace file into steps. docs/formats.md has the rules.
 *
 *   reader.c                                the start, and then the input
 *   start_text.c                            a start is a list, or a table
 *   start_table.c, start_tlb.c, table.c     the rows of frames, and of a TLB; their cells
 *   detect.c, layout.c                      which format it is
 *   start_header.c, start.c                 the start's headings and rows
 *   string.c, digits.c, marked_rows.c,
 *   columns.c, csv.c, traces.c,
 *   own_trace.c, counts.c, page_lines.c     the formats
 *   large_pages.c                           our own trace's pages, merged
 *   sequence.c, range.c                     a string's repetitions and ranges
 *   title.c, prose.c                        the words around a list
 *   cells.c, row.c, line.c                  a table's cells, and a trace's lines
 *   token.c, base.c, doubts.c               one page, and what is in doubt about it
 *   emit.c, pages.c, processes.c            ticks put in, pages numbered
 *   words.c, text.c, decode.c               plain text, and a window on it
 *   source.c, gzip.c, memory.c              bytes, unzipped
 *
 * A file calls only those that come after it here.
 * It streams: its memory follows the number of distinct pages, not the length of the input. */
#pragma once

#include <stdio.h>

#include "lib/faultline.h"
#include "lib/tlb_format.h"
#include "lib/trace_format.h"

#define MOST_PAGES    (1u << 24)
#define MOST_EXPANDED 1000000000
#define USUAL_FRAMES  3
#define LATEST_TIME   INT32_MAX

struct start_input {
    FILE *stream; /* NULL if memory starts empty */
    const char *name;
    uint64_t hand;
    uint32_t now, window;
    bool hand_given, now_given;
    uint32_t frames; /* that the run has; 0 for as many as the start names, or else USUAL_FRAMES */

    struct tlb_shape tlb;
    FILE *tlb_stream; /* NULL if the TLB starts empty; otherwise both streams must allow rewind */
    const char *tlb_name;

    /* No pager will start from it. Pages may then share a frame, and the TLB may hold others. */
    bool looks_only;
};

struct input {
    FILE *stream;
    const char *name;    /* for messages; NULL if the text was typed */
    const char *format;  /* NULL: tell by the content */
    const char *columns; /* or NULL */
    uint64_t skip;
    uint64_t page_size; /* 0: not given */
    unsigned base;      /* 0: not given */
    uint64_t tick;
    bool tick_given;
    struct start_input start;
    uint32_t most_pages;       /* at most MOST_PAGES */
    uint64_t most_expanded;    /* steps that ranges and repetitions may make */
    uint64_t addresses_wanted; /* so many references, from the first, report their address */
    bool wants_details;        /* of a trace from run --trace; see enum detail */
};

typedef uint32_t step_t; /* a STEP_RECORD */
typedef void step_taker(const step_t *steps, size_t count);

static inline bool is_reference(step_t step)
{
    return STEP_KIND(step) == STEP_READ || STEP_KIND(step) == STEP_WRITE;
}

/* A trace from run --trace holds more than steps. Each detail comes as a tick that has a page. */
enum detail {
    DETAIL_NONE, /* an ordinary tick */
    DETAIL_IDLE_TICK,
    DETAIL_FURTHER_PAGE, /* these two mark the reference that follows */
    DETAIL_RESTART,
    DETAIL_FETCH, /* these four name a page */
    DETAIL_LOADED,
    DETAIL_CLEARED,
    DETAIL_MOVED,
    DETAIL_WRITTEN, /* this names a frame */
    DETAIL_HELD,    /* this counts the pages that are held during the fetch that follows */
    DETAILS
};

#define DETAIL_KIND(step)   ((enum detail)(STEP_PAGE(step) % DETAILS))
#define DETAIL_NUMBER(step) (STEP_PAGE(step) / DETAILS)

/* What such a trace says of the run that it records. */
extern struct recorded_run {
    /* Known before the first step. */
    unsigned version;  /* 0 for any other input */
    char policy[1024]; /* its name and settings, with single spaces between */
    uint64_t seed, watch;
    unsigned merged_bits; /* --page-size has made one page of each 2 to the power of this */

    /* Known after the last. */
    bool caveats[CAVEATS];
    bool counted;
    uint64_t faults, page_outs;
} recorded_run;

/* Hands every step to `take`, a batch at a time, and returns the number of references. It reports
 * these lines, with tabs between the fields:
 *
 *   input  FORMAT DESCRIPTION    the format that it took
 *   note   TEXT                  something to tell the user, such as a title that it passed over
 *   ticks  EVERY MARKED          the --tick in force, and the ticks that the input itself marked
 *   pages  COUNT ALL             distinct pages; and with those that only the start has
 *   bytes  SIZE BASE             the size of a page, and 10 or 16, if the input is addresses
 *   at     ADDRESS               for each reference, as far as they are wanted
 *   watch  N                     the trace was recorded with watch=N, so it is approximate
 *   merged SIZE                  its pages were merged into pages of this size
 *   given  tick or hand          the user gave that flag, which some policies have no use for
 *   frames COUNT                 that the run has
 *
 * and these of the start:
 *
 *   named  FRAME                 for each frame that it names, its own number for it
 *   row    NUMBER LOADED LAST-USE COUNT    in the order of loading; empty for what it does not give
 *   now    TIME WINDOW
 *   most   COUNT LINE            its greatest count, and where that is
 *   no-last-use LINE HEADING     it is a table that lacks this; and a column that may be it */
uint64_t read_input(const struct input *input, step_taker *take);
uint32_t read_start_alone(const struct input *input); /* returns the frames */

/* NULL unless a field of `struct start_input` asks for one. It is known before the first step. */
const struct start *input_start(void);
bool start_frame_of(uint32_t page, uint64_t *frame); /* by its own numbers; false if it has none */

/* What the TLB holds at first, from the least recently used on. It too is known by then. */
extern struct input_tlb {
    struct tlb_row {
        uint32_t page;
        uint64_t frame;
    } * rows;
    size_t count;
    bool has_frames;
} input_tlb;

/* Steps number their pages from 0 as they first appear. These give the input's own view. */
uint32_t page_count(void);
uint64_t page_own_number(uint32_t page);
uint64_t page_distinct_number(uint32_t page); /* the same, but each process's are far apart */
struct tlb_page page_for_tlb(uint32_t page);
void page_report_name(uint32_t page); /* the line: name PAGE TEXT */

/* The program supplies these. `fail` ends it, since bad input is never half taken. */
void result_print(const char *pattern, ...) PRINTF_LIKE(1);
_Noreturn void fail(const char *pattern, ...) PRINTF_LIKE(1);
void show_progress(uint64_t references, double share_done); /* a negative share is unknown */

/* Makes room for `count` items in an array that has room for `*room`. */
void *grow(void *array, size_t *room, size_t count, size_t item_size);
void *grow_zeroed(void *array, size_t *room, size_t count, size_t item_size);
void *allocate_zeroed(size_t count, size_t item_size);
