/* Passes over the titles and labels before a list, and makes sure that no page goes with them. */
#include <string.h>

#include "tools/reader/format.h"
#include "tools/reader/title.h"

#define LONGEST_LABEL 1024
#define SHORT_TITLE   3 /* words, as in "Reference string 2" */

/* A page may follow any of these. The second kind may have a count there instead, and the third
 * must have a colon too. */
#define LIST_WORDS "string sequence stream series list order follows following refers refer"
#define PAGE_WORDS                                                                                 \
    LIST_WORDS " pages numbers references refs addresses accesses requests uses referenced "       \
               "accessed requested"
#define LABEL_WORDS "page reference address trace input pattern"
#define LINK_WORDS  "is are to"
/* A count follows one of these, and perhaps some of the others: "Length of the string: 12". */
#define COUNT_WORDS "number no length size count total many distinct"
#define SMALL_WORDS "of in the page reference virtual logical " LINK_WORDS " " PAGE_WORDS

/* ---- A page at the end of a line of words ---- */

struct ending {
    struct word page; /* none, if the line ends in something else */
    const char *tail; /* what follows that page and its mark */
    size_t words;
    bool announced; /* by one of PAGE_WORDS, and not as a count */
    bool of_list;   /* the line has one of LIST_WORDS */
};

/* Such as "3 frames". */
static bool is_amount(struct word number, struct word unit)
{
    return page_kind_of(number) == NUMBERED_PAGE &&
           after_blanks(number.at + number.length) == unit.at;
}

static struct ending ending_of(const char *line)
{
    struct ending ending = {.tail = line};
    struct word word, last = {line, 0}, before_last = last;
    bool counts = false;

    for (const char *at = line; *at != '\n' && !is_comment(at); at += MAX(word.length, 1)) {
        word = phrase_at(at);
        if (*at == ':' && (page_kind_of(last) || is_amount(before_last, last)))
            ending.announced = ending.of_list; /* as in "The string, for 3 frames: 7" */
        else if (*at == ':' && word_is_one_of(last, LABEL_WORDS))
            ending.announced = !counts;
        if (word.length == 0 || word_is_one_of(word, "and"))
            continue;
        ending.tail = at + word.length;
        if (word_is_one_of(word, MARK_WORDS))
            continue;
        ending.words++;
        before_last = last;
        last = word;
        if (page_kind_of(word) || word_is_one_of(word, LINK_WORDS))
            continue;
        counts = word_is_one_of(word, COUNT_WORDS) || (counts && word_is_one_of(word, SMALL_WORDS));
        ending.announced = !counts && word_is_one_of(word, PAGE_WORDS);
        ending.of_list |= word_is_one_of(word, LIST_WORDS);
    }
    ending.page = page_kind_of(last) ? last : (struct word){0};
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
    return ending->page.at && first_kind(below) == page_kind_of(ending->page);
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

/* Words lead up to the page, and none follows it. But a short title may number its string. */
static bool is_announced(const struct ending *ending, const char *line)
{
    return ending->announced && ends_line(ending->tail + strspn(ending->tail, ")]'\" |")) &&
           (!ending->of_list || ending->words > SHORT_TITLE ||
            line + strcspn(line, ":=\n") < ending->page.at);
}

bool starts_list(const char *line)
{
    const char *below = line_after(line);

    if (!below || line_has_prose(below))
        return false;

    struct ending ending = ending_of(line);
    return is_like_pages_below(&ending, below) &&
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

static bool is_wordy(const char *line, bool over_string)
{
    return is_rule(line) || (line_has_prose(line) &&
                             !(over_string && lists_pages(line, line + strcspn(line, "#\n"))));
}

bool is_title(const char *line, bool over_string)
{
    return is_wordy(line, over_string) && !(over_string && starts_list(line));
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
        wordy += is_wordy(line, true);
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

/* Such as "Frames = 3; 7 0 1", but not "With 3 frames: 7 0 1". */
static void note_count_after_label(const char *at, const char *end)
{
    struct word last = {at, 0}, before_last = last;

    for (; at < end; at = after_word(at)) {
        if (is_word_character(*at) && !word_is_one_of(word_at(at), LINK_WORDS)) {
            before_last = last;
            last = word_at(at);
        }
    }
    if (word_is_one_of(last, "frames n k " COUNT_WORDS) && !is_amount(before_last, last) &&
        is_digit(*after_blanks(end)) && !text.of_start)
        note_word(word_at(after_blanks(end)),
                  "was read as a page: if it is a count or a size, " KEEP_ONLY_PAGES);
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
    note_count_after_label(start, at);
    text.at = at;
}
