/* The table of what is ambiguous beside what. */
#include "tools/reader/doubts.h"

#include <string.h>

#include "tools/reader/format.h"

#define BIT(sight) (1u << (sight))
#define ALWAYS     UINT32_MAX

#define STRAY_WORD                                                                                 \
    "is a word among the pages: remove it, or put # before a remark and : after a label"
#define RANGE               "may be a range: write one as in 1..5, or write out every page, with commas"
#define RUN_TOGETHER_DIGITS 8

struct doubt {
    enum sight sight;
    uint32_t beside, unless; /* any one of these other sights */
    const char *message;
};

static const struct doubt refusals[] = {
    {WORD, BIT(NUMBER) | BIT(LETTER), 0, STRAY_WORD},
    {PAIR, BIT(NUMBER), 0, STRAY_WORD},
    {CODE, BIT(NUMBER), 0, STRAY_WORD},
    {MARK_ALONE, BIT(NUMBER), 0, "may be a page or a mark: join a mark to its page, as in 2w"},
    {PAIR_IN_W, ALWAYS, BIT(PLAIN_NAME), "may be a name or a write: mark a write as in a:w"},
    {CODE_IN_W, ALWAYS, BIT(PLAIN_NAME), "may be a name or a write: mark a write as in 2w"},
    {MARKED_APART, BIT(UNMARKED), 0,
     "has an R or W beside it that may belong to another page: join it to its page, as in 2w"},
    {BRACKETED, BIT(UNBRACKETED), 0,
     "is in brackets and other pages are not: remove it if it is no page, or else the brackets"},
    {DASH, BIT(SPACED) | BIT(TIGHT), 0, RANGE},
    {DASH, ALWAYS, BIT(SECOND_DASH), RANGE},
    {THOUSANDS, BIT(SPACED), BIT(TIGHT),
     "may be one number or two: write 1000 for 1,000, or put a space after every comma"},
    {LONG_ALONE, BIT(SHORT_NUMBER), BIT(OTHER_NUMBER),
     "may be many pages: --format digits takes each digit as one, and --skip passes over lines "
     "before them. If it is one page, give --format string"},
};

static const struct doubt notes[] = {
    {LETTER, BIT(NUMBER), 0, "is a letter among numbers, and was taken as a page"},
    {WORD, ALWAYS, 0, "was taken as the name of one page, as was every other word"},
};

static uint32_t seen;
static struct excerpt first[SIGHTS];

void doubts_open(void)
{
    seen = 0;
}

bool doubts_saw(enum sight sight)
{
    return seen & BIT(sight);
}

void doubts_see(enum sight sight, const char *at)
{
    if (doubts_saw(sight))
        return;
    seen |= BIT(sight);
    first[sight] = sight == THOUSANDS ? excerpt_between(at, strchr(at, ',') + strlen(",000"))
                                      : excerpt_of_token(at);
}

void doubts_see_excerpt(enum sight sight, struct excerpt excerpt)
{
    if (!doubts_saw(sight))
        first[sight] = excerpt;
    seen |= BIT(sight);
}

void doubts_see_length(struct word page, bool alone_on_line)
{
    if (!is_digit(*page.at) || reading.page_size)
        return;

    bool is_long = alone_on_line && page.length >= RUN_TOGETHER_DIGITS && !doubts_saw(LONG_ALONE) &&
                   word_made_of(page, DIGITS);
    doubts_see(is_long ? LONG_ALONE : page.length <= 2 ? SHORT_NUMBER : OTHER_NUMBER, page.at);
}

/* A table's format says where its pages are, but not that its cells are right. */
static bool holds(const struct doubt *doubt)
{
    bool is_table = reading.format && reading.format->has_cells;

    return (is_table || !reading.format_given) && doubts_saw(doubt->sight) &&
           seen & doubt->beside && !(seen & doubt->unless);
}

void doubts_settle_refusals(void)
{
    for (const struct doubt *doubt = refusals; doubt < refusals + LENGTH(refusals); doubt++)
        if (holds(doubt))
            refuse_excerpt(first[doubt->sight], "%s", doubt->message);
}

void doubts_settle(void)
{
    doubts_settle_refusals();
    for (const struct doubt *doubt = notes; doubt < notes + LENGTH(notes); doubt++)
        if (holds(doubt))
            note_excerpt(first[doubt->sight], "%s", doubt->message);
}
