/* Finds a token's marks, and tells numbers from names. */
#include "tools/reader/token.h"

#include <string.h>

#include "tools/reader/base.h"
#include "tools/reader/doubts.h"
#include "tools/reader/format.h"

#define HEX_NAME 6 /* characters: a100 is likely a name, and bfffe7 an address */

/* ---- Marks ---- */

/* Among other pages, l and s are too likely to be names. */
static bool take_mark_word(const char **at, enum token_setting setting, bool *write)
{
    char initial = (char)(**at | 0x20);

    return (setting == ALONE || initial == 'r' || initial == 'w') && take_operation(at, write);
}

/* W(2), W:2 or W 2. */
static bool take_leading_mark(const char **at, enum token_setting setting, struct token *token)
{
    const char *next = *at;
    bool write;

    if (!take_mark_word(&next, setting, &write))
        return false;

    bool joined = *next == '(' || *next == ':';
    struct word page = word_at(joined ? next + 1 : after_gap(next));
    const char *end = page.at + page.length;

    if (!page.length || (!joined && !is_digit(*page.at) && setting != ALONE))
        return false;
    if (*next == ':' && word_is_one_of(page, MARK_WORDS))
        return false; /* the page called r or w, with a mark after it */
    if (*next == '(' && (word_is_one_of(page, MARK_WORDS) || *end++ != ')'))
        return false;
    *token = (struct token){page, write, joined ? MARK_JOINED : MARK_APART};
    *at = end;
    return true;
}

/* 2w or p2w. But `aw` is a name. */
static bool take_last_letter(struct token *token)
{
    struct word *page = &token->page;
    char last = (char)(page->at[page->length - 1] | 0x20);

    if (page->length < 2 || (last != 'r' && last != 'w'))
        return false;
    if (!is_digit(page->at[0]) && !is_digit(page->at[page->length - 2]))
        return false;
    page->length--;
    token->write = last == 'w';
    return true;
}

/* 2', 2:w, 2/w, 2(w) or 2 [write]. */
static bool take_punctuated_mark(const char **at, enum token_setting setting, bool *write)
{
    const char *next = after_blanks(*at);
    int closer = *next == '(' ? ')' : *next == '[' ? ']' : 0;
    bool writes = true;

    if (**at == '\'' && setting != IN_QUOTES) {
        next++;
    } else {
        if (!closer && **at != ':' && **at != '/')
            return false;
        next = after_blanks(next + 1);
        if (!take_mark_word(&next, setting, &writes) || (closer && *next != closer))
            return false;
        next += closer != 0;
    }
    *at = next;
    *write = writes;
    return true;
}

/* 2 W, unless that is the start of W(3). */
static bool take_mark_apart(const char **at, enum token_setting setting, struct token *token)
{
    const char *next = after_gap(*at);
    bool write;

    if (setting != ALONE && !is_digit(*token->page.at))
        return false;
    if (!take_mark_word(&next, setting, &write) || *next == '(' || *next == ':')
        return false;
    *at = next;
    token->write = write;
    return true;
}

bool take_token(const char **at, enum token_setting setting, struct token *token)
{
    if (take_leading_mark(at, setting, token))
        return true;
    *token = (struct token){.page = word_at(*at)};
    if (token->page.length == 0)
        return false;
    *at += token->page.length;
    if (take_last_letter(token) || take_punctuated_mark(at, setting, &token->write))
        token->mark = MARK_JOINED;
    else if (take_mark_apart(at, setting, token))
        token->mark = MARK_APART;
    return true;
}

bool take_end_mark(const char **at)
{
    if (!is_end_mark(*at) || reading.end_mark.line)
        return false;
    reading.end_mark = excerpt_between(*at, *at + strlen("-1"));
    *at += strlen("-1");
    return true;
}

/* ---- Numbers and names ---- */

const char *digits_advice(struct word word)
{
    return word_made_of(word, DIGITS) && !text.of_start && !reading.page_size
               ? ". --format digits takes each digit as a page"
               : "";
}

static void see_decimal(struct word page)
{
    doubts_see(DECIMAL, page.at);
    if (*page.at == '0' && page.length >= PADDED_ADDRESS && !reading.format_given &&
        !reading.given_base)
        refuse(page.at,
               "may be decimal, hexadecimal or binary: give --base 10, --base 16 or --base 2%s",
               digits_advice(page));
}

static bool find_number(struct word page, uint64_t *number)
{
    struct numeral numeral = numeral_of(page, reading.base);

    /* Ah and `each` may be names. */
    if (!numeral.digits.length ||
        (!reading.page_size && reading.base != 16 && !word_has_digit(page)))
        return false;
    if (!numeral_value(numeral, number))
        refuse(page.at, "does not fit in 64 bits: if it is several pages, separate them%s",
               digits_advice(page));
    if (numeral.base == 10)
        see_decimal(page);
    else if (*number >= TRACE_PAGE_SIZE && !reading.page_size && !reading.format_given)
        refuse(page.at, "may be an address or a page: give --page-size 4096 (or your size) for "
                        "addresses, or --page-size 1 for pages");
    reading.saw_other_base |= numeral.base != 10;
    return true;
}

static void check_name(struct word name)
{
    bool may_be_name = !is_digit(*name.at) && !reading.page_size &&
                       (name.length < HEX_NAME || reading.format_given || !word_is_bare_hex(name));

    if (name.length > LONGEST_NAME)
        refuse(name.at, "is longer than the limit of %d characters: separate the pages",
               LONGEST_NAME);
    if (may_be_name)
        return;
    if (word_made_of(name, HEX_DIGITS) && reading.given_base)
        refuse(name.at, NOT_IN_BASE, base_name(reading.base));
    if (word_made_of(name, HEX_DIGITS))
        refuse(name.at, "%s",
               !reading.page_size ? "looks hexadecimal: give --page-size 4096 (or your size) if "
                                    "these are addresses, or --page-size 1 if they are pages"
               : word_is_bare_hex(name) ? "looks hexadecimal: give --base 16, or start every "
                                          "hexadecimal number with 0x"
                                        : "is a name, but addresses and their pages are numbers: "
                                          "give --base 16 if it is hexadecimal");
    if (is_digit(*name.at))
        refuse(name.at, "is neither a number nor a name: correct it. The marks are as in 2w or 2r");
    if (text.of_start)
        refuse(name.at, "is a name, but the pages of addresses are numbers: write 10 or 0xA");
    refuse(name.at, "is not a number, as an address must be: remove it, or the --page-size");
}

static void see_name(struct word name)
{
    char first = (char)(name.at[0] | 0x20), last = (char)(name.at[name.length - 1] | 0x20);
    bool numbered = word_made_of((struct word){name.at + 1, name.length - 1}, DIGITS);
    int mark = numbered ? first : name.length <= 2 ? last : 0;

    if (name.length == 1)
        doubts_see(mark == 'r' || mark == 'w' ? MARK_ALONE : LETTER, name.at);
    else
        doubts_see(word_has_digit(name) ? CODE : name.length == 2 ? PAIR : WORD, name.at);
    if (name.length > 1 && mark != 'r')
        doubts_see(mark != 'w' ? PLAIN_NAME : numbered ? CODE_IN_W : PAIR_IN_W, name.at);
}

void resolve_token(const struct token *token, struct term *term)
{
    struct word page = token->page;

    if (reading.end_mark.line)
        refuse_excerpt(
            reading.end_mark,
            "is negative, and is not at the end of the list: remove it, or all that follows it");
    term->write = token->write;
    term->number = 0;
    term->name[0] = '\0';
    if (find_number(page, &term->number)) {
        doubts_see(NUMBER, page.at);
    } else {
        check_name(page);
        see_name(page);
        memcpy(term->name, page.at, page.length);
        term->name[page.length] = '\0';
    }
}

void emit_term(const struct term *term)
{
    if (*term->name)
        emit_reference(page_named(term->name, strlen(term->name)), term->write);
    else
        emit_address(term->number, term->write);
}

void emit_token(const struct token *token)
{
    struct term term;

    resolve_token(token, &term);
    emit_term(&term);
}
