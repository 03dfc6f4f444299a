/* A window that slides over the decoded text, and the messages that point into it. */
#pragma once

#include "tools/reader/reader.h"

#define LONGEST_LINE 4096 /* of a trace. A string's lines, and comments, can be any length. */
#define SAMPLE_BYTES 65536

#define KEEP_ONLY_PAGES "keep only the page numbers"

/* `*end` is a \n and a zero follows it, so a scan that stops at a line's end stays inside. */
struct text {
    const char *at, *end;
    uint64_t line; /* that `at` is on */
    uint64_t comments;
    bool complete;     /* the window reaches the input's end */
    bool of_start;     /* it is the starting state, and not the input */
    bool of_tlb;       /* and of that, the TLB */
    bool in_columns;   /* so every refusal names --columns */
    bool has_sentence; /* so every refusal says KEEP_ONLY_PAGES */
};

extern struct text text;

void text_open(void);

/* Slides the window until it holds SAMPLE_BYTES, or all that is left. Pointers into it go stale. */
void text_fill(void);

/* Makes sure that more than LONGEST_LINE bytes are in view, or all that is left. False if none. */
static inline bool text_more(void)
{
    if (text.end - text.at <= LONGEST_LINE && !text.complete)
        text_fill();
    return text.at < text.end;
}

/* Moves to the start of the line after the one that `at`, which is in view, is on. */
void text_leave_line(const char *at);
void text_leave_lines_through(const char *at); /* the same, from any line before it */

/* Looking ahead, without moving: the next line that is not blank or a comment, or NULL. */
const char *line_after(const char *at);
const char *line_end(const char *at);

#define DIGITS "0123456789"

enum character_class {
    IN_WORD = 1, /* letters, digits and the underscore */
    IN_GAP,      /* spreadsheets put commas or semicolons between columns, and in empty rows */
};

extern const unsigned char character_classes[256];

static inline bool is_word_character(char c)
{
    return character_classes[(unsigned char)c] == IN_WORD;
}

static inline bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static inline bool is_letter(char c)
{
    return (c | 0x20) >= 'a' && (c | 0x20) <= 'z';
}

bool is_comment(const char *at);

static inline const char *after_blanks(const char *at)
{
    while (*at == ' ' || *at == '\t')
        at++;
    return at;
}

static inline const char *after_gap(const char *at)
{
    while (character_classes[(unsigned char)*at] == IN_GAP)
        at++;
    return at;
}

static inline bool ends_line(const char *at)
{
    at = after_gap(at);
    return *at == '\n' || is_comment(at);
}

/* From the start of a line, passes blank lines and comments. False at the end. */
bool text_pass_blank_lines(void);

static inline bool text_find_content(void)
{
    return (text_more() && is_word_character(*text.at)) || text_pass_blank_lines();
}

/* A piece of the input, cut to fit in a message. */
struct excerpt {
    uint64_t line;
    char text[80];
};

struct excerpt excerpt_between(const char *at, const char *end);
struct excerpt excerpt_of_token(const char *at);

/* Ends the program with "FILE, line N: 'TOKEN' ...". The rest says what is wrong, and the fix. */
_Noreturn void refuse_excerpt(struct excerpt excerpt, const char *pattern, ...) PRINTF_LIKE(2);
#define refuse(at, ...) refuse_excerpt(excerpt_of_token(at), __VA_ARGS__)

#define refuse_whole_line(line, ...)                                                               \
    refuse_excerpt(excerpt_between(line, line_end(line)), __VA_ARGS__)

void note_excerpt(struct excerpt excerpt, const char *pattern, ...) PRINTF_LIKE(2);
void note_passed_over(const char *what, const char *at, const char *end);
