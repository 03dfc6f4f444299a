/* A reference string as it is typed, or pasted from a slide, a PDF or an exam. */
#include <string.h>

#include "tools/reader/base.h"
#include "tools/reader/doubts.h"
#include "tools/reader/format.h"
#include "tools/reader/sequence.h"
#include "tools/reader/title.h"

static struct state {
    bool surveyed, ticked;
    bool lone_word;          /* the whole string is one word, with no comma */
    char quote;              /* the one that is open, or 0 */
    uint64_t pages, on_line; /* as written */
    uint64_t dashes;
    uint64_t in_group; /* pages on this line since the last opening bracket */
    bool group_closed;

    /* The first page inside each open bracket, or an excerpt with no line. */
    struct excerpt first_inside[MOST_DEPTH];

    /* For a range: the pages that have just come in a row, and the dots that wait for its end. */
    struct term last, before_last;
    bool after_page;
    uint64_t in_row; /* not counting the end of a range */
    size_t dots;
    struct excerpt dots_place;
} state;

/* What must be known before the first step has to come from the part that is in view. */
static void survey(void)
{
    size_t words = 0, commas = 0;

    survey_ticks();
    reading.base = base_choose_for_text();
    for (const char *at = text.at; at < text.end; at = after_word(at)) {
        words += is_word_character(*at);
        commas += *at == ',';
    }
    state.surveyed = true;
    state.lone_word =
        words == 1 && !commas && text.complete && !reading.page_size && reading.base == 10;
}

/* ---- Pages ---- */

/* ACBDBA can only be six pages, but 123412 may be any number of them. */
static bool read_run_together(const struct token *token)
{
    struct word word = token->page;

    if (!state.lone_word || token->mark != NO_MARK || word.length < 2)
        return false;
    if (word_made_of(word, DIGITS) && word.length > 2 && !reading.format_given)
        refuse(word.at,
               "may be one page or many: separate the pages with spaces or commas, or "
               "put a comma after a single page%s",
               digits_advice(word));
    if (word_has_digit(word) || memchr(word.at, '_', word.length))
        return false;
    result_print("note\ttook each letter of '%s' as a page\n", excerpt_of_token(word.at).text);
    for (size_t i = 0; i < word.length; i++)
        sequence_add_page(&(struct term){.name = {word.at[i]}});
    return true;
}

/* Dashes after a page are a separator, unless one is the sign in "1 -2" or they start an
 * arrow. Returns where they end, or `gap` if there are none. */
static const char *after_dashes(const char *gap)
{
    const char *first = after_blanks(gap), *end = first;

    while (*end == '-')
        end++;

    bool is_sign = end == first + 1 && first > gap && *end != ' ';
    return end == first || is_sign || *end == '>' ? gap : end;
}

/* What stands between this page and the next on its line. */
static void see_gap(struct word page, const char *gap)
{
    const char *next = after_gap(gap);

    if (after_dashes(gap) > gap && is_word_character(*after_blanks(after_dashes(gap))))
        doubts_see(state.dashes++ ? SECOND_DASH : DASH, page.at);
    else if (!is_word_character(*next))
        return;
    else if (next != gap + 1 || *gap != ',')
        doubts_see(SPACED, page.at);
    else if (page.length <= 3 && is_digit(*page.at) && strspn(next, DIGITS) == 3)
        doubts_see(THOUSANDS, page.at);
    else
        doubts_see(TIGHT, page.at);
}

/* Brackets that turn out to be a repetition's do not set their pages apart from the others. */
static void see_in_brackets(struct excerpt page)
{
    unsigned depth = sequence_depth();

    if (depth == 0)
        doubts_see_excerpt(UNBRACKETED, page);
    else if (!state.first_inside[depth - 1].line)
        state.first_inside[depth - 1] = page;
}

static void see_page(const struct token *token, const char *end)
{
    unsigned depth = sequence_depth();

    if (token->mark != MARK_JOINED)
        doubts_see(token->mark == MARK_APART ? MARKED_APART : UNMARKED, text.at);
    if (depth ? !state.first_inside[depth - 1].line : !doubts_saw(UNBRACKETED))
        see_in_brackets(excerpt_of_token(text.at));
    doubts_see_length(token->page, state.on_line == 0 && ends_line(end));
    see_gap(token->page, end);
    state.pages++;
    state.on_line++;
    state.in_group++;
}

/* Two dots step by one. Three go on as the two pages before them began. */
static void add_page(const struct token *token)
{
    struct term term;

    resolve_token(token, &term);
    if (state.dots) {
        bool goes_on = state.dots > 2 && state.in_row > 1;
        struct range range = range_between(goes_on ? &state.before_last : NULL, &state.last, &term,
                                           state.dots_place);

        sequence_add_range(&range, state.dots_place);
        doubts_see(SPACED, text.at); /* so that 1..1,000 is in doubt */
        state.dots = state.in_row = 0;
    } else {
        sequence_add_page(&term);
        state.before_last = state.last;
        state.in_row++;
    }
    state.last = term;
    state.after_page = true;
}

static void read_page(void)
{
    const char *end = text.at;
    struct token token;

    take_token(&end, state.quote == '\'' ? IN_QUOTES : IN_STRING, &token);
    if (state.pages > 0 && word_is_one_of(token.page, "and")) {
        note_passed_over("word", text.at, end);
    } else if (!read_run_together(&token)) {
        if (*end == '.' && is_digit(end[1]))
            refuse(text.at, "is not a whole number: separate pages with spaces or commas");
        if (is_word_character(*end) || *end == '*' || *end & 0x80)
            refuse(text.at, "has something unknown after the page: %s",
                   *end == '*' ? "books use * for a write and for a fault. Write 2w for a write"
                               : "separate pages with spaces or commas, write 2w for a write, and "
                                 "write 0x or 0b for a base");
        add_page(&token);
        see_page(&token, end);
        end = after_dashes(end);
    }
    text.at = end;
}

/* ---- Punctuation ---- */

static void open_bracket(const char *at)
{
    if (state.group_closed && state.in_group > 1)
        refuse(at, "starts a second group, which may be a tuple or another string: give one list "
                   "of pages, with | for a tick");
    sequence_open_group(at);
    state.first_inside[sequence_depth() - 1].line = 0;
    state.in_group = 0;
    state.group_closed = false;
}

/* Takes "x 4" or "* 4", if that is next. */
static bool take_times(const char **at, uint64_t *times)
{
    const char *sign = after_blanks(*at);

    if ((*sign | 0x20) != 'x' && *sign != '*')
        return false;

    const char *end = after_blanks(sign + 1);
    if (!is_digit(*end))
        return false;
    if (!take_number(&end, 10, times))
        refuse(sign, "passes the limit of a repetition's length: use a smaller number");
    if (is_word_character(*end) || (*end == '.' && is_digit(end[1])) ||
        (*end == ',' && strspn(end + 1, DIGITS) == 3))
        refuse_whole_line(sign, "needs a whole number of times in plain digits, and then a space");
    *at = end;
    return true;
}

static void close_group(uint64_t times, bool repeated, const char *at)
{
    struct excerpt first = state.first_inside[sequence_depth() - 1];

    sequence_close_group(times, at);
    state.group_closed = !repeated;
    if (first.line && repeated)
        see_in_brackets(first);
    else if (first.line)
        doubts_see_excerpt(BRACKETED, first);
}

/* Returns how many characters it took. */
static size_t close_bracket(const char *at)
{
    const char *end = at + 1;
    uint64_t times = 1;

    if (sequence_depth() == 0 && *at != '>')
        refuse(at, "closes no bracket: remove it, and any question number before it");
    if (sequence_depth() == 0)
        return 1;

    bool repeated = take_times(&end, &times);
    if (repeated && take_times(&end, &times))
        refuse_whole_line(at, "repeats twice: put the first in brackets, as in ((1 2) x 3) x 4");
    close_group(times, repeated, at);
    return end - at;
}

static void read_tick(void)
{
    if (text.of_start)
        refuse(text.at, "is a tick, or the border of a table with no header: a start is a list of "
                        "pages, or a table whose header has 'page'");
    if (state.pages == 0 && !state.ticked)
        result_print("note\ttook each | as a tick: remove them if they are a table's borders\n");
    state.ticked = true;
    sequence_add_tick();
}

static void read_quote(const char *at)
{
    if (state.quote == *at)
        state.quote = 0;
    else if (!state.quote && (is_word_character(at[1]) || strchr("([{<|", at[1])))
        state.quote = *at;
    else
        refuse(at, "is a stray quotation mark: remove it. A write is marked as in 2w or 2'");
}

#define LEFT_OUT "stands for pages that are left out: put a page on each side, as in 1..20"

/* Print sets the three dots apart. Returns how many characters it took. */
static size_t read_dots(const char *at)
{
    bool spaced = at[1] != '.';
    size_t length = spaced ? strlen(". . .") : strspn(at, ".");

    if (!state.after_page || state.dots)
        refuse(at, LEFT_OUT);
    state.dots = length;
    state.dots_place = excerpt_between(at, at + length + strcspn(at + length, " \t\n,;"));
    return length;
}

static void end_row(void)
{
    if (state.dots)
        refuse_excerpt(state.dots_place, LEFT_OUT);
    state.after_page = false;
    state.in_row = 0;
}

static void read_full_stop(const char *at)
{
    if (!ends_line(at + 1 + strspn(at + 1, ")]}>\"'")))
        refuse(at, "is a full stop with more after it: remove a question number before it, or put "
                   "# before a remark after it");
}

/* Returns how many characters it took. */
static size_t read_punctuation(const char *at)
{
    size_t shaft = strspn(at, "-=");

    if (shaft > 0 && at[shaft] == '>')
        return shaft + 1;
    if (strspn(at, "-") == 2)
        return 2;
    if (*at == '.' && (at[1] == '.' || strncmp(at, ". . .", strlen(". . .")) == 0))
        return read_dots(at);
    if (*at != '&' && *at != '-')
        end_row();
    if (strchr(")]}>", *at))
        return close_bracket(at);
    if (*at == '|')
        read_tick();
    else if (strchr("([{<", *at))
        open_bracket(at);
    else if (strchr("'\"`", *at))
        read_quote(at);
    else if (*at == '.')
        read_full_stop(at);
    else if (*at == '-' && is_digit(at[1]))
        refuse(at, "is negative, which no page is: remove it");
    else if (*at == ':' || *at == '=')
        refuse(at, "is neither a mark, as in a:w, nor the end of a label before the first page: "
                   "remove it, or put # before a remark");
    else if (*at != '&' && (*at != '-' || !(ends_line(at + 1) || at[1] == ' ')))
        refuse(at, "is not a page: write a number or a name in ASCII letters, or put # before a "
                   "remark");
    return 1;
}

static void read_line(void)
{
    state.group_closed = false;
    state.on_line = 0;
    if (state.pages == 0)
        pass_labels();
    while (text_more() && *text.at != '\n' && !is_comment(text.at)) {
        const char *next = after_gap(text.at);

        if (next == text.at && !state.surveyed)
            survey();
        if (next > text.at)
            text.at = next;
        else if (is_word_character(*next))
            read_page();
        else if (state.dashes || !take_end_mark(&text.at))
            text.at += read_punctuation(next);
    }
    text.comments += is_comment(text.at);
    text_leave_line(text.at);
}

static void read_string(void)
{
    state = (struct state){0};
    sequence_open();
    while (text_find_content())
        read_line();
    end_row();
    while (sequence_depth() > 0)
        close_group(1, false, text.at);
    doubts_settle_refusals(); /* before the long work of a repetition */
    sequence_finish();
}

const struct format string_format = {"string", "a reference string", read_string};
