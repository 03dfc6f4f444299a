/* Chooses the base of bare numbers, and says so where another base is possible. */
#include "tools/reader/base.h"

#include "tools/reader/format.h"

#define SHORTEST_BITS 6  /* digits, of an address that may be binary */
#define NAMING_LINES  14 /* a title and a header */
#define GROUP_OF_BITS 4
#define LONG_PADDED   3 /* digits: 0430 may be an address, but 07 is not */

/* ---- One number ---- */

static char last_letter(struct word word)
{
    return (char)(word.length > 1 ? word.at[word.length - 1] | 0x20 : 0);
}

static struct word after_prefix(struct word word)
{
    return (struct word){word.at + 2, word.length - 2};
}

static bool has_binary_prefix(struct word word)
{
    return word.length > 2 && word.at[0] == '0' && (word.at[1] | 0x20) == 'b' &&
           word_made_of(after_prefix(word), "01");
}

struct numeral numeral_of(struct word word, unsigned bare_base)
{
    struct word head = {word.at, word.length - 1};
    struct numeral numeral = {word, bare_base};

    if (word.length > 2 && has_hex_prefix(word.at))
        numeral = (struct numeral){after_prefix(word), 16};
    else if (last_letter(word) == 'h')
        numeral = (struct numeral){head, 16};
    else if (bare_base != 16 && has_binary_prefix(word))
        numeral = (struct numeral){after_prefix(word), 2};
    else if (bare_base == 2 && last_letter(word) == 'b')
        numeral = (struct numeral){head, 2};
    for (size_t i = 0; i < numeral.digits.length; i++)
        if (digit_value(numeral.digits.at[i]) >= numeral.base)
            return (struct numeral){0};
    return numeral;
}

bool numeral_value(struct numeral numeral, uint64_t *value)
{
    return numeral.digits.length > 0 && take_number(&numeral.digits.at, numeral.base, value);
}

const char *base_name(unsigned base)
{
    return base == 16 ? "hexadecimal" : base == 2 ? "binary" : "decimal";
}

/* ---- Clues ---- */

static void keep_first(struct word *kept, struct word word, bool fits)
{
    if (fits && !kept->at)
        *kept = word;
}

void base_see(struct base_clues *clues, struct word word)
{
    word.length -= last_letter(word) == 'r' || last_letter(word) == 'w';
    if (!numeral_of(word, 16).digits.length)
        return;

    bool prefixed = has_binary_prefix(word), decimal = word_made_of(word, DIGITS);
    bool padded = decimal && word.length > 1 && *word.at == '0';
    bool binary = numeral_of(word, 2).base == 2;

    keep_first(&clues->hex, word, word_is_bare_hex(word) && !prefixed);
    keep_first(&clues->padded, word, padded);
    keep_first(&clues->decimal, word, decimal && word.length > 1);
    keep_first(&clues->not_bits, word, !binary && word_made_of(word, HEX_DIGITS));
    keep_first(&clues->bits, word, binary && (word.length >= SHORTEST_BITS || padded || !decimal));
    keep_first(&clues->prefixed, word, prefixed);
    keep_first(&clues->grouped, word,
               binary && word.length == GROUP_OF_BITS && word.at - text.at > 2 &&
                   word.at[-1] == ' ' && is_digit(word.at[-2]) && decimal);
}

/* ---- Notes. One is enough for a text, since each is answered by --base. ---- */

static bool noted;
static unsigned named_base; /* in the first lines, or 0 */
static struct excerpt naming;

#define note_once(...) (noted ? (void)0 : (noted = true, note_excerpt(__VA_ARGS__)))

void base_open(void)
{
    const char *at = text.at;

    noted = false;
    named_base = 0;
    for (int lines = 0; at < text.end && lines < NAMING_LINES && !named_base;
         at += MAX(word_at(at).length, 1)) {
        struct word word = word_at(at);

        lines += *at == '\n';
        named_base = word_is_one_of(word, "hex hexadecimal") ? 16
                     : word_is_one_of(word, "binary")        ? 2
                     : word_is_one_of(word, "decimal")       ? 10
                                                             : 0;
        if (named_base)
            naming = excerpt_of_word(word);
    }
}

static bool is_all_binary(const struct base_clues *clues)
{
    return clues->bits.at && !clues->not_bits.at;
}

static void doubt_bits(const struct base_clues *clues, unsigned base)
{
    struct word bare = base == 10 ? clues->decimal : clues->bits;

    if (is_all_binary(clues) && bare.at)
        note_once(excerpt_of_word(bare), "was read as %s: if the numbers are binary, give --base 2",
                  base_name(base));
}

static void doubt_named_base(const struct base_clues *clues, unsigned base)
{
    bool is_possible = named_base == 2 ? !clues->not_bits.at : !clues->hex.at;

    if (named_base && named_base != base && is_possible && clues->decimal.at)
        note_once(naming,
                  "may name a base, but '%s' was read as %s: if that is wrong, give --base %u",
                  excerpt_of_word(clues->decimal).text, base_name(base), named_base);
}

static void doubt_decimal(const struct base_clues *clues, bool of_addresses)
{
    struct word padded = clues->padded;

    if (clues->prefixed.at && (clues->decimal.at || clues->prefixed.length == PADDED_ADDRESS))
        note_once(excerpt_of_word(clues->prefixed),
                  "was read as binary: if the numbers are hexadecimal, give --base 16");
    if (of_addresses && reading.start_is_hex && clues->decimal.at)
        note_once(excerpt_of_word(clues->decimal),
                  "was read as decimal, though the start is hexadecimal: if the addresses are too, "
                  "give --base 16");
    if (padded.at && (!of_addresses || padded.length >= PADDED_ADDRESS))
        note_once(
            excerpt_of_word(padded),
            "is padded with zeros, but was read as decimal: give --base 16 if the numbers are "
            "hexadecimal%s%s",
            clues->not_bits.at ? "" : ", or --base 2 if they are binary",
            padded.length >= LONG_PADDED && !reading.page_size && !text.of_start
                ? ". If they are addresses, give --page-size"
                : "");
}

/* ---- The choice ---- */

unsigned base_choose(const struct base_clues *clues)
{
    bool of_addresses = reading.page_size > 1;
    unsigned base = (clues->hex.at && reading.page_size) || reading.tables_are_hex ? 16 : 10;

    if (of_addresses && clues->grouped.at && is_all_binary(clues))
        note_word(clues->grouped, "was read as an address of its own: if it belongs to the bits "
                                  "before it, remove the spaces inside each address");
    /* Books give binary addresses with a table that is not binary. */
    if (reading.given_base == 2 && text.of_start && clues->not_bits.at) {
        note_word(clues->not_bits, "cannot be binary, so its column or list was read as %s",
                  base_name(base));
        return base;
    }
    if (reading.given_base)
        return reading.given_base;
    doubt_named_base(clues, base);
    if (base == 16 || of_addresses)
        doubt_bits(clues, base);
    if (base == 10)
        doubt_decimal(clues, of_addresses);
    return base;
}

unsigned base_choose_for_trace(const struct base_clues *clues)
{
    if (reading.given_base)
        return reading.given_base;
    doubt_named_base(clues, 16);
    doubt_bits(clues, 16);
    return 16;
}

struct base_clues base_clues_of_text(void)
{
    struct base_clues clues = {0};

    for (const char *at = text.at; at < text.end; at = after_word(at))
        base_see(&clues, word_at(at));
    return clues;
}

unsigned base_choose_for_text(void)
{
    struct base_clues clues = base_clues_of_text();

    return base_choose(&clues);
}
