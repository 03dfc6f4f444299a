/* Passes over the titles and labels before a list, and makes sure that no page goes with them. */
#include <string.h>

#include "tools/reader/format.h"
#include "tools/reader/row.h"
#include "tools/reader/title.h"

#define LONGEST_LABEL 1024
#define SHORT_TITLE   3 /* words, as in "Reference string 2" */

/* A page may follow any of these. Only the first kind cannot be followed by a count. */
#define LIST_WORDS "string sequence stream series list order follows following refers refer"
#define PAGE_WORDS LIST_WORDS " pages references refs addresses accesses requests uses"
#define LINK_WORDS "is are to"
/* A count follows one of these, and perhaps some of the others: "Length of the string: 12". */
#define COUNT_WORDS "number no length size count total virtual logical distinct"
#define SMALL_WORDS "of in the page reference " LINK_WORDS " " PAGE_WORDS

/* ---- A page at the end of a line of words ---- */

struct ending {
    struct word page; /* none, if the line ends in something else */
    const char *tail; /* what follows that page and its mark */
    size_t words;
    bool announced; /* by one of PAGE_WORDS, and not as a count */
    bool of_list;   /* the line has one of LIST_WORDS */
};

static struct ending ending_of(const char *line)
{
    struct ending ending = {0};
    bool counts = false;
    struct word word;

    for (const char *at = line; *at != '\n' && !is_comment(at); at += MAX(word.length, 1)) {
        word = phrase_at(at);
        if (word.length == 0 || word_is_one_of(word, "and"))
            continue;
        ending.tail = at + word.length;
        if (word_is_one_of(word, MARK_WORDS))
            continue;
        ending.words++;
        ending.page = page_kind_of(word) ? word : (struct word){0};
        if (ending.page.at || word_is_one_of(word, LINK_WORDS))
            continue;
        counts = word_is_one_of(word, COUNT_WORDS) || (counts && word_is_one_of(word, SMALL_WORDS));
        ending.announced = !counts && word_is_one_of(word, PAGE_WORDS);
        ending.of_list |= word_is_one_of(word, LIST_WORDS);
    }
    return ending;
}

/* The kind of page that a line starts with, after any bracket or mark. */
static enum page_kind first_kind(const char *line)
{
    while (*line != '\n' &&
           (!is_word_character(*line) || word_is_one_of(word_at(line), MARK_WORDS)))
        line = after_word(line);
    return page_kind_of(phrase_at(line));
}

static bool is_like_pages_below(const struct ending *ending, const char *below)
{
    return ending->page.at && below && first_kind(below) == page_kind_of(ending->page);
}

/* One separator, which the line below uses too. A spreadsheet pads a title with more. */
static bool ends_in_separator(const struct ending *ending, const char *below)
{
    const char *at = after_blanks(ending->tail + strspn(ending->tail, ")]'\""));
    size_t length = *at == '-' ? strspn(at, "->") : *at != '\n' && strchr(",;&>", *at);

    if (word_is_one_of(word_at(after_gap(at)), "and"))
        return true;
    return length > 0 && strncmp(at, "---", 3) != 0 &&
           after_gap(at + length) == after_blanks(at + length) &&
           (ending->announced || memchr(below, *at, line_end(below) - below));
}

/* Nothing but a mark's bracket follows the page, and a colon or a whole sentence leads to it. */
static bool is_announced(const struct ending *ending, const char *line)
{
    return ending->announced && ends_line(ending->tail + strspn(ending->tail, ")]'\" |")) &&
           (ending->words > SHORT_TITLE || line + strcspn(line, ":=\n") < ending->page.at);
}

bool starts_list(const char *line)
{
    struct ending ending = ending_of(line);
    const char *below = line_after(line);

    return is_like_pages_below(&ending, below) &&
           !has_prose(below, below + strcspn(below, "#\n")) &&
           (ends_in_separator(&ending, below) || (ending.of_list && is_announced(&ending, line)));
}

/* ---- Pages among the words ---- */

/* Such as "the pages 4, 0 come first" and "4, then". */
static void refuse_hidden_pages(const char *start, const char *end)
{
    struct word word, before = {start, 0};

    for (const char *at = start; at < end && !reading.format_given; at += MAX(word.length, 1)) {
        word = phrase_at(at);

        const char *after = after_gap(at + word.length);
        struct word next = phrase_at(
            word_is_one_of(word_at(after), "and") ? after_gap(after + strlen("and")) : after);

        if (page_kind_of(word) && next.at < end &&
            (word_is_one_of(next, "then followed") || (page_kind_of(next) == page_kind_of(word) &&
                                                       word_is_one_of(before, PAGE_WORDS " to"))))
            refuse_word(word,
                        "may be a page, but is among the words before the list: " KEEP_ONLY_PAGES);
        before = word.length ? word : before;
    }
}

static bool counts_words_from(const char *first, struct word number)
{
    uint64_t count = 0, words = 0;

    take_number(&number.at, 10, &count);
    for (const char *line = first; line; line = line_after(line))
        words += words_on(line);
    return count == words;
}

void refuse_pages_in_title(const char *first)
{
    for (const char *line = text.at; line && line < first; line = line_after(line)) {
        struct ending ending = ending_of(line);

        refuse_hidden_pages(line, line + strcspn(line, "#\n"));
        if (line_after(line) == first && !reading.format_given &&
            is_like_pages_below(&ending, first) && is_announced(&ending, line) && text.complete &&
            !counts_words_from(first, ending.page))
            refuse_word(ending.page, "may be a count or the first page: " KEEP_ONLY_PAGES);
    }
}

/* ---- Titles ---- */

bool is_title(const char *line, bool over_string)
{
    const char *end = line + strcspn(line, "#\n");

    return is_rule(line) || (has_prose(line, end) &&
                             !(over_string && (lists_pages(line, end) || starts_list(line))));
}

/* If most lines have words, those are the pages' names. */
const char *after_title(bool over_string)
{
    const char *first = text.at;
    size_t lines = 0, wordy = 0;

    for (int count = 0; first && count < MOST_TITLE_LINES && is_title(first, over_string); count++)
        first = line_after(first);
    for (const char *line = first; line && over_string; line = line_after(line)) {
        lines++;
        wordy += is_title(line, true);
    }
    return first && 2 * wordy <= lines ? first : text.at;
}

void pass_title(const char *first)
{
    for (const char *line = text.at; line && line < first; line = line_after(line))
        note_passed_over("title", after_blanks(line), line_end(line));
    while (line_end(text.at) < first) {
        text.comments += is_comment(after_gap(text.at));
        text_leave_line(text.at);
    }
}

/* ---- Labels ---- */

/* A label ends at a : or = that is no mark, or at a word such as "string" just before a number. */
static const char *label_end(const char *at, const char *end, bool goes_on)
{
    for (struct word word; at < end && !is_comment(at); at += MAX(word.length, 1)) {
        word = word_at(at);
        if (*at == '=' && at[1] != '>')
            return at + 1;
        if (*at == ':' && !word_is_one_of(word_at(after_blanks(at + 1)), MARK_WORDS))
            return at + 1;
        if (*at == ':' && at[1] == ' ' && has_prose(text.at, at))
            return at + 1;
        if (word_is_one_of(word, "string sequence stream references pages addresses is are") &&
            is_digit(*after_gap(at + word.length)) && (goes_on || lists_pages(at, end)) &&
            !memchr(at, ':', strcspn(at, ",\n")))
            return at + word.length;
    }
    return NULL;
}

/* Such as "S =" or "Q3: ". But "P1:3" may be a process and its page. */
static bool is_symbol(const char *at, const char *end)
{
    struct word word = phrase_at(at);

    return word.length > 0 && !is_digit(*at) && after_blanks(at + word.length) == end - 1 &&
           (end[-1] == '=' || *end == ' ' || *end == '\n');
}

void pass_labels(void)
{
    const char *start = after_blanks(text.at), *at = start, *end;
    const char *limit = start + MIN(line_end(start) - start, LONGEST_LABEL);
    bool goes_on = starts_list(start);

    while ((end = label_end(at, limit, goes_on)) && !lists_pages(at, end) &&
           (has_prose(at, end) || (at == start && is_symbol(at, end))))
        at = end;
    refuse_hidden_pages(start, at);
    if (at > start)
        note_passed_over("label", start, at);
    if (!text.of_start && is_digit(*after_blanks(at)) &&
        heading_is_one_of((struct word){start, at - start},
                          "frame pageframe numberofframe numberofpageframe noofframe framesize"))
        note_word(word_at(after_blanks(at)),
                  "was read as a page: if it counts the frames, " KEEP_ONLY_PAGES);
    text.at = at;
}
