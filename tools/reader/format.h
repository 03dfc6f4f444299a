/* What a format is, and what it may call as it reads. */
#pragma once

#include "tools/reader/reader.h"
#include "tools/reader/words.h"

#define TRACE_PAGE_SIZE 4096
#define PADDED_ADDRESS  8 /* digits */
#define TRACE_TICK      1000
#define STRING_TICK     4

#define NO_PAGE_COLUMN "has no column of pages: head one 'page' or 'address'"

struct access {
    struct word spelling; /* of the address */
    uint64_t address;
    bool write;
    struct word spare; /* a column that the format passes over, and that may be something else */
};

/* Takes one line's fields, or stops at the one that is wrong. */
typedef bool line_parser(const char **at, struct access *access);

struct format {
    const char *name, *description;
    void (*read)(void); /* from the first line after the title, to the end */

    line_parser *parse; /* for a trace of addresses */
    const char *example;
    bool has_cells; /* which a header or --columns names */
};

extern const struct format string_format, pages_format, csv_format, faultline_format;
extern const struct format digits_format, columns_format, marked_rows_format;
extern const struct format rw_format, ls_format, lackey_format, pin_format, din_format;

/* How the input is being read. A format settles this before its first step. */
struct reading {
    const struct format *format;
    bool format_given;   /* by --format, which ends all doubt about what the input might be */
    uint64_t page_size;  /* 0 while numbers are pages */
    unsigned base;       /* of bare numbers */
    unsigned given_base; /* by --base, or 0 */
    bool start_is_hex;   /* the start's table has bare numbers in hexadecimal */
    bool tables_are_hex; /* the start or the TLB has, so both are read in hexadecimal */
    uint32_t frames;     /* that the run has, or 0 */
    const char *columns; /* from --columns */
    uint64_t most_expanded, addresses_wanted, tick_every;
    bool tick_given, wants_details;

    /* What has been read so far. */
    bool saw_other_base, has_processes;
    struct excerpt end_mark; /* a -1; with no line, if there was none */
    uint64_t references, marked_ticks;
};

extern struct reading reading;

/* Chooses the format, unless `name` does, and moves past any title. */
const struct format *detect_format(const char *name);

/* What the formats offer to detection. Each looks at one line, and moves nothing. */
bool is_faultline_header(const char *line);
bool is_csv_header(const char *line);
bool is_page_heading(struct word heading);
const char *column_name_for(struct word heading); /* in --columns; NULL if it is unknown */
bool is_page_line(const char *line, bool *marked_apart);
const char *find_marked_rows(void); /* the first of the two lines, or NULL */

/* Lines of one width may be a table. These look at the lines from `first` on. */
bool is_laid_out_in_columns(const char *first);
void doubt_layout(const char *first); /* of a string; it may refuse it, or make a note */
void refuse_start_as_input(void);

void emit_open(step_taker *take);
void hand_over(void);                  /* the steps that wait in the batch */
void survey_ticks(void);               /* sets a string's default, by whether it has a | */
void set_default_tick(uint64_t every); /* in place of TRACE_TICK */
void emit_reference(uint32_t page, bool write);
void emit_address(uint64_t address, bool write); /* or a page's number, if there is no page size */
void emit_tick(void);
void emit_idle_tick(void);
void emit_detail(enum detail detail, uint32_t number);
void emit_free(uint32_t page);
void emit_move(uint32_t page, uint32_t to); /* `page` takes over the number that `to` had */

_Noreturn void refuse_line(const char *at);

/* Leaves a trace's line, which must have nothing more at `at` but a comment. */
void finish_unusual_line(const char *at);

static inline void finish_line(const char *at)
{
    if (*at == '\n' && at - text.at <= LONGEST_LINE) {
        text.at = at + 1;
        text.line++;
    } else {
        finish_unusual_line(at);
    }
}
