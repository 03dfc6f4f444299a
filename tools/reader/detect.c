/* Chooses a format by the input's first lines. Most of them must fit it, not all, so that a line
 * that is wrong is refused by the format that it was meant to have. */
#include <string.h>
#include <strings.h>

#include "tools/reader/base.h"
#include "tools/reader/format.h"
#include "tools/reader/title.h"

#define SHORTEST_SENTENCE 3 /* words */
#define SHORTEST_ADDRESS  4 /* digits; in hexadecimal, anything shorter is in page 0 */

/* Where two fit, the earlier is taken. */
static const struct format *const formats[] = {
    &string_format, &pages_format, &csv_format, &lackey_format,    &pin_format,
    &rw_format,     &ls_format,    &din_format, &faultline_format, &digits_format,
};

static const struct format *format_named(const char *name)
{
    char names[100] = "", *end = names;

    for (size_t i = 0; i < LENGTH(formats); i++) {
        if (strcasecmp(name, formats[i]->name) == 0)
            return formats[i];
        end = stpcpy(stpcpy(end, i ? ", " : ""), formats[i]->name);
    }
    fail("--format must be one of %s; not '%s'", names, name);
}

static const char *find_header(bool (*is_header)(const char *line))
{
    const char *line = text.at;

    for (int count = 0; line && count < MOST_TITLE_LINES; count++, line = line_after(line)) {
        if (is_header(line))
            return line;
        if (!is_title(line, false))
            break;
    }
    return NULL;
}

/* ---- Traces of addresses ---- */

struct fit {
    size_t lines, fitting;
    bool like_lackey;    /* some line has an I or an M, or a size after a comma */
    bool hexadecimal;    /* some address can be nothing else */
    struct word longest; /* of the addresses that are all decimal digits */
};

/* "0b0110 R" is hexadecimal only if other lines are. */
static bool is_binary_page(const char *line, struct word address)
{
    return reading.given_base != 16 && numeral_of(address, 10).base == 2 &&
           is_page_line(line, &(bool){false});
}

static struct fit try_format(const struct format *format, const char *first)
{
    struct fit fit = {0};

    for (const char *line = first; line; line = line_after(line)) {
        const char *at = after_blanks(line);
        struct access access;

        fit.lines++;
        if (!format->parse(&at, &access) || !ends_line(at))
            continue;
        fit.fitting++;

        struct word address = access.spelling;
        bool padded = address.length == PADDED_ADDRESS ||
                      (address.length > PADDED_ADDRESS && *address.at == '0');
        fit.like_lackey |= strchr("IM", *after_blanks(line)) ||
                           (address.at[address.length] == ',' && is_digit(at[-1]));
        if (!is_binary_page(line, address))
            fit.hexadecimal |= has_hex_prefix(address.at) || word_is_bare_hex(address) || padded;
        if (address.length > fit.longest.length && word_made_of(address, DIGITS))
            fit.longest = address;
    }
    return fit;
}

static const struct format *find_address_trace(const char *first)
{
    for (size_t i = 0; i < LENGTH(formats); i++) {
        const struct format *format = formats[i];
        struct fit fit = format->parse ? try_format(format, first) : (struct fit){0};
        bool din = format == &din_format; /* whose lines are also strings of two pages */

        if (fit.fitting < (din ? 2 : 1) || 2 * fit.fitting < fit.lines)
            continue;
        if (format == &lackey_format && !fit.like_lackey)
            continue;
        if (fit.hexadecimal || (format == &lackey_format && fit.fitting > 1))
            return format;
        if (fit.longest.length >= SHORTEST_ADDRESS && (din || !reading.page_size))
            refuse(fit.longest.at,
                   "may be a hexadecimal address or a decimal number: give --format %s for the "
                   "first, and add --base 10 for decimal addresses%s",
                   format->name,
                   din                                   ? ". For pages, give --format string"
                   : is_page_line(first, &(bool){false}) ? ". For pages, give --format pages"
                                                         : "");
    }
    return NULL;
}

/* Such as "Trace: 0041f7a0 R". */
static void refuse_address_in_title(const struct format *format, const char *first)
{
    for (const char *line = text.at; line && line < first; line = line_after(line)) {
        const char *colon = line + strcspn(line, ":=\n"), *at = after_blanks(colon + 1);
        struct access access;

        if (*colon != '\n' && format->parse(&at, &access) && ends_line(at) &&
            access.spelling.length >= SHORTEST_ADDRESS)
            refuse_whole_line(line, "has a reference after its label: remove the label");
    }
}

/* ---- Pages ---- */

static bool has_a_page_a_line(const char *first)
{
    size_t lines = 0, fitting = 0, marked = 0;

    for (const char *line = first; line; line = line_after(line)) {
        bool marked_apart = false;

        lines++;
        fitting += is_page_line(line, &marked_apart);
        marked += marked_apart;
    }
    if (line_has_prose(first) && starts_list(first))
        return false; /* only a string may have a label */
    return lines > 1 && (fitting == lines || 2 * marked > lines);
}

static bool has_sentence(void)
{
    for (const char *line = text.at; line; line = line_after(line))
        if (words_on(line) >= SHORTEST_SENTENCE && line_has_prose(line))
            return true;
    return false;
}

/* `format` is NULL, or one of the two that list pages. */
static const struct format *choose_list(const struct format *format)
{
    const char *first = after_title(true);

    text.has_sentence = !text.of_start && has_sentence();
    refuse_pages_in_title(first);
    if (!format && has_a_page_a_line(first))
        format = &pages_format;
    if (!format)
        doubt_layout(first);
    pass_title(first);
    note_counts(false);
    return format ? format : &string_format;
}

static const struct format *starting_at(const char *first, const struct format *format)
{
    pass_title(first);
    return format;
}

static const struct format *choose_format(const struct format *format)
{
    const char *first;

    if ((!format || format == &faultline_format) && (first = find_header(is_faultline_header)))
        return starting_at(first, &faultline_format);
    if (!format && (first = find_marked_rows())) {
        refuse_pages_in_title(first);
        return starting_at(first, &marked_rows_format);
    }
    if (!format)
        refuse_start_as_input();
    if ((!format || format == &csv_format) && (first = find_header(is_csv_header)))
        return starting_at(first, &csv_format);
    if (format == &digits_format)
        return format; /* to which one number is many pages, so it finds its own title */
    if (format == &csv_format || format == &faultline_format)
        return format; /* which will say what its first line lacks */

    first = after_title(false);
    text.in_columns = !text.of_start && is_laid_out_in_columns(first);
    if (format ? format->parse == NULL : (format = find_address_trace(first)) == NULL)
        return choose_list(format);
    refuse_address_in_title(format, first);
    return starting_at(first, format);
}

const struct format *detect_format(const char *name)
{
    const struct format *format = name ? format_named(name) : NULL;

    if (reading.columns && format && format != &csv_format)
        fail("--columns says how to read each line, so it cannot go with --format %s",
             format->name);
    if (!text_find_content())
        return &string_format;
    text_fill();
    format = reading.columns ? &columns_format : choose_format(format);
    text.in_columns |= format->parse || format->has_cells;
    return format;
}
