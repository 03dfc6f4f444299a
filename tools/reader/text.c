/* The window, its lines, and excerpts from it. */
#include "tools/reader/text.h"

#include <inttypes.h>
#include <stdarg.h>
#include <string.h>

#include "tools/reader/decode.h"
#include "tools/reader/source.h"

struct text text;
static char window[SAMPLE_BYTES + DECODE_MOST + sizeof "\n\n"];

// clang-format off
const unsigned char character_classes[256] = {
    ['0' ... '9'] = IN_WORD, ['A' ... 'Z'] = IN_WORD, ['a' ... 'z'] = IN_WORD, ['_'] = IN_WORD,
    [' '] = IN_GAP, ['\t'] = IN_GAP, [','] = IN_GAP, [';'] = IN_GAP,
};
// clang-format on

void text_open(void)
{
    decode_open();
    text = (struct text){.at = window, .end = window, .line = 1};
    text_fill();
}

void text_fill(void)
{
    char *end = window + (text.end - text.at);

    if (text.complete)
        return;
    text.at = memmove(window, text.at, text.end - text.at);
    while (!text.complete && end - window < SAMPLE_BYTES)
        text.complete = !decode_more(&end);
    if (text.complete)
        *end++ = '\n'; /* in case the last line has none */
    text.end = end;
    memcpy(end, "\n", sizeof "\n");
}

const char *line_end(const char *at)
{
    return *at == '\n' ? at : strchr(at, '\n');
}

void text_leave_line(const char *at)
{
    while ((text.at = line_end(at)) == text.end) {
        text_fill();
        at = text.at;
    }
    text.at++;
    text.line++;
}

void text_leave_lines_through(const char *at)
{
    for (uint64_t last = excerpt_between(at, at).line; text.line <= last;)
        text_leave_line(text.at);
}

/* A spreadsheet's #N/A or #REF! is a cell that went wrong, and must not hide its row. */
bool is_comment(const char *at)
{
    if (*at != '#')
        return at[0] == '/' && at[1] == '/';

    size_t capitals = strspn(at + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ");
    return capitals == 0 || !strchr("/!?", at[1 + capitals]);
}

/* Valgrind starts its own lines with ==PID== or --PID--. But --6--4 goes on with a string. */
static bool is_valgrind_remark(const char *at)
{
    if ((at[0] != '=' && at[0] != '-') || at[1] != at[0] || !is_digit(at[2]))
        return false;

    const char *end = at + 2 + strspn(at + 2, DIGITS);
    return strncmp(end, at, 2) == 0 && !is_word_character(end[2]);
}

static bool is_fence(const char *at)
{
    if (at[0] != '`' || strspn(at, "`") != 3)
        return false;
    for (at += 3; is_letter(*at);)
        at++;
    return *after_blanks(at) == '\n';
}

/* Markdown's fences count too. But "#," starts a table's header, with a column of row numbers. */
static bool is_comment_line(const char *at)
{
    return (is_comment(at) && at[1] != ',' && at[1] != ';') || is_valgrind_remark(at) ||
           is_fence(at);
}

static void pass_comment_line(const char *at)
{
    text.comments++;
    text_leave_line(at);
}

bool text_pass_blank_lines(void)
{
    while (text_more()) {
        const char *content = after_gap(text.at);

        if (content - text.at > LONGEST_LINE / 2)
            text.at = content; /* what follows so wide a margin may not be in view */
        else if (*content == '\n')
            text_leave_line(content);
        else if (!is_comment_line(content))
            return true;
        else
            pass_comment_line(content);
    }
    return false;
}

const char *line_after(const char *at)
{
    for (at = line_end(at) + 1; at < text.end; at = line_end(at) + 1) {
        if (line_end(at) == text.end && text.end - at <= LONGEST_LINE)
            break; /* too little of it is in view to tell what it is */
        if (*after_gap(at) != '\n' && !is_comment_line(after_gap(at)))
            return at;
    }
    return NULL;
}

struct excerpt excerpt_between(const char *at, const char *end)
{
    struct excerpt excerpt = {.line = text.line};
    size_t length = MIN((size_t)(end - at), sizeof excerpt.text - sizeof "...");

    for (const char *before = text.at; before < at; before++)
        excerpt.line += *before == '\n';
    while (length > 0 && (at[length] & 0xc0) == 0x80)
        length--; /* not in the middle of a character */
    for (size_t i = 0; i < length; i++)
        excerpt.text[i] = (char)(at[i] < ' ' && at[i] > 0 ? ' ' : at[i]);
    if (at + length < end)
        memcpy(excerpt.text + length, "...", sizeof "...");
    return excerpt;
}

struct excerpt excerpt_of_token(const char *at)
{
    return excerpt_between(at, *at == '\n' ? at : at + 1 + strcspn(at + 1, " \t\n,;"));
}

void refuse_excerpt(struct excerpt excerpt, const char *pattern, ...)
{
    bool unreadable = strstr(excerpt.text, "\xef\xbf\xbd");
    const char *quote = *excerpt.text ? "'" : "";
    char reason[400];
    va_list arguments;

    va_start(arguments, pattern);
    vsnprintf(reason, sizeof reason, pattern, arguments);
    va_end(arguments);
    fail("%s, line %" PRIu64 ": %s%s%s %s%s%s", source_name(), excerpt.line, quote,
         *excerpt.text ? excerpt.text : "the end of the line", quote,
         unreadable ? "has a byte that is not UTF-8 text: retype it, or save the file as UTF-8"
                    : reason,
         text.in_columns && (unreadable || !strstr(reason, "--columns"))
             ? ". --columns can say what each column holds"
             : "",
         text.has_sentence && !strstr(reason, KEEP_ONLY_PAGES)
             ? ". If you pasted a whole question, " KEEP_ONLY_PAGES
             : "");
}

/* A note on the starting state says so, since its lines are not the input's. */
static void begin_note(uint64_t line)
{
    const char *where = text.of_tlb ? "the TLB, " : text.of_start ? "the start, " : "";

    result_print("note\t%sline %" PRIu64 ": ", where, line);
}

void note_excerpt(struct excerpt excerpt, const char *pattern, ...)
{
    char remark[400];
    va_list arguments;

    va_start(arguments, pattern);
    vsnprintf(remark, sizeof remark, pattern, arguments);
    va_end(arguments);
    begin_note(excerpt.line);
    result_print("'%s' %s\n", excerpt.text, remark);
}

void note_passed_over(const char *what, const char *at, const char *end)
{
    struct excerpt excerpt = excerpt_between(at, end);

    begin_note(excerpt.line);
    result_print("passed over the %s '%s'\n", what, excerpt.text);
}
