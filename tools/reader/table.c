/* Finds a table's cells, and the base of each column. */
#include "tools/reader/table.h"

#include <inttypes.h>
#include <string.h>

#include "tools/reader/base.h"
#include "tools/reader/format.h"
#include "tools/reader/prose.h"
#include "tools/reader/source.h"

#define SHORTEST_BINARY 4 /* digits */

static struct start_header header; /* its pointers go stale, but not its columns */
static unsigned bases[START_COLUMNS];
static unsigned part; /* that is being read */

bool table_has(enum start_column column)
{
    return header.columns[column] != ABSENT;
}

static unsigned place_of(enum start_column column)
{
    return header.columns[column] +
           (column == START_SET && header.shares_set ? 0 : part * header.stride);
}

struct word table_cell(const struct row *row, enum start_column column)
{
    return without_point_zero(row_cell(row, place_of(column)));
}

bool cell_is_blank(struct word cell)
{
    return cell.length == 0 || word_made_of(cell, "-_.") ||
           word_is_one_of(cell, "none n/a nan free empty");
}

/* ---- What the cells of a whole column decide ---- */

struct survey {
    struct base_clues pages, frames, tags, sets;
    struct word count; /* padded with zeros, if any is */
    bool counts_are_not_bits;
    struct word unknown; /* the heading of a column of numbers that is passed over */
};

static bool is_known(unsigned place)
{
    for (enum start_column column = 0; column < START_COLUMNS; column++)
        if (header.columns[column] == place)
            return true;
    return false;
}

/* In a column of numbers, even one letter is hexadecimal. */
static void see_number(struct base_clues *clues, struct word cell)
{
    base_see(clues, cell);
    if (!clues->hex.at && word_made_of(cell, HEX_DIGITS) && !word_made_of(cell, DIGITS) &&
        !numeral_of(cell, 2).base)
        clues->hex = cell;
}

static void survey_part(const struct row *row, struct survey *survey)
{
    struct word count = table_cell(row, START_COUNT);

    see_number(&survey->pages, table_cell(row, START_PAGE));
    see_number(&survey->frames, table_cell(row, START_FRAME));
    see_number(&survey->tags, table_cell(row, START_TAG));
    see_number(&survey->sets, table_cell(row, START_SET));
    if (!cell_is_blank(count)) {
        survey->counts_are_not_bits |= !word_made_of(count, "01") ||
                                       (survey->count.at && survey->count.length != count.length);
        if (!survey->count.at || *count.at == '0')
            survey->count = count;
    }
    for (unsigned i = 0; i < header.headings.count; i++)
        if (!is_known(i) && header.headings.cells[i].length &&
            word_has_digit(row_cell(row, i + part * header.stride)))
            survey->unknown = header.headings.cells[i];
}

/* Where the input is addresses, pages, tags and frames have one base. Elsewhere a page may be a
 * name. */
static struct word hex_in(const struct survey *survey)
{
    if (reading.page_size && survey->pages.hex.at)
        return survey->pages.hex;
    return survey->tags.hex.at ? survey->tags.hex : survey->frames.hex;
}

static void choose_bases(const struct survey *survey)
{
    bool pages_too = reading.page_size;
    struct word hex = hex_in(survey);
    bool not_binary =
        survey->pages.not_bits.at || survey->frames.not_bits.at || survey->tags.not_bits.at;

    if (hex.at && (!reading.given_base || (reading.given_base == 2 && not_binary))) {
        note_word(hex, "is hexadecimal, so every %s%sframe was read so",
                  !pages_too             ? ""
                  : table_has(START_TAG) ? "page, "
                                         : "page and ",
                  table_has(START_TAG) ? "tag and " : "");
        if (!text.of_tlb)
            start_has_hex(!pages_too && survey->pages.decimal.at);
        reading.base = pages_too ? 16 : base_choose(&survey->pages);
        bases[START_FRAME] = bases[START_TAG] = 16;
    } else {
        reading.base = base_choose(&survey->pages);
        bases[START_FRAME] = base_choose(&survey->frames);
        bases[START_TAG] = base_choose(&survey->tags);
    }
    bases[START_SET] = survey->sets.hex.at                                    ? 16
                       : reading.given_base == 2 && !survey->sets.not_bits.at ? 2
                                                                              : 10;
}

static void choose_count_base(const struct survey *survey)
{
    struct word count = survey->count;

    bases[START_COUNT] = bases[START_LOADED] = bases[START_LAST_USE] = 10;
    if (!survey->counts_are_not_bits &&
        (count.length >= SHORTEST_BINARY || (count.length > 1 && *count.at == '0'))) {
        bases[START_COUNT] = 2;
        note_word(count,
                  "was taken as binary, like every count: aging needs --set bits=%zu for these",
                  count.length);
    }
}

/* Whether that matters depends on the policy, so tools/explain/ decides. */
static void report_no_last_use(struct word unknown)
{
    struct excerpt heading = unknown.at ? excerpt_of_word(unknown) : (struct excerpt){0};

    result_print("no-last-use\t%" PRIu64 "\t%s\n", heading.line, heading.text);
}

static struct survey survey_rows(void)
{
    struct survey survey = {0};
    struct row row;

    for (const char *line = line_after(header.line); line; line = line_after(line)) {
        start_row_split(&header, line, &row);
        for (part = 0; part < header.parts && !is_rule(line); part++)
            survey_part(&row, &survey);
    }
    return survey;
}

bool table_shows_hex(const struct start_header *found)
{
    header = *found;

    struct survey survey = survey_rows();
    return hex_in(&survey).at;
}

/* ---- Cells ---- */

static struct word filled_cell(const struct row *row, enum start_column column)
{
    if (cell_is_blank(table_cell(row, column)))
        refuse_whole_line(text.at, "has a page in memory, but nothing in column %u: fill it",
                          place_of(column) + 1);
    return table_cell(row, column);
}

uint64_t table_number(const struct row *row, enum start_column column, uint64_t most)
{
    if (!table_has(column))
        return 0;

    struct word cell = filled_cell(row, column);
    uint64_t number;

    if (numeral_value(numeral_of(cell, bases[column]), &number) && number <= most)
        return number;
    if ((column == START_FRAME || column == START_TAG) && reading.given_base &&
        word_made_of(cell, HEX_DIGITS))
        refuse_word(cell, NOT_IN_BASE, base_name(bases[column]));
    refuse_word(cell, "must be a whole number from 0 to %" PRIu64, most);
}

bool table_bit(const struct row *row, enum start_column column)
{
    if (!table_has(column))
        return false;

    struct word cell = filled_cell(row, column);
    bool is_valid = column == START_VALID;

    if (word_is_one_of(cell, "1 yes y true t") || (is_valid && word_is_one_of(cell, "v valid")))
        return true;
    if (!word_is_one_of(cell, "0 no n false f") && !(is_valid && word_is_one_of(cell, "i invalid")))
        refuse_word(cell, "is not a bit: write 0 or 1");
    return false;
}

bool table_is_set(const struct row *row, enum start_column column)
{
    return !cell_is_blank(table_cell(row, column)) && table_bit(row, column);
}

void table_enter_process(const struct row *row)
{
    enter_process_in(row, table_has(START_PROCESS) ? place_of(START_PROCESS) : ABSENT);
}

uint32_t table_page(const struct row *row, bool *written)
{
    struct term term;

    term_in_cell(table_cell(row, START_PAGE), &term);
    table_enter_process(row);
    *written = term.write;
    return *term.name ? page_named(term.name, strlen(term.name)) : page_numbered(term.number);
}

/* ---- Rows ---- */

/* A part may be shorter than the others. */
static bool part_has_ended(const struct row *row)
{
    for (unsigned i = 0; i < header.stride; i++)
        if (row_cell(row, header.headings.count - 1 - i + part * header.stride).length > 0)
            return false;
    return header.parts > 1;
}

/* Where blanks part the cells, one that is left out moves the rest under the wrong headings. */
static void read_row(const struct row *row, unsigned cells_above, part_reader *read_part)
{
    bool loose = !header.delimiter || !memchr(text.at, header.delimiter, row->end - text.at);

    if (row->count > header.width)
        refuse_whole_line(text.at,
                          "has %u cells, but the header has %u: give each a heading, with "
                          "two spaces between headings",
                          row->count, header.width);
    if (loose && header.parts > 1 &&
        ((row->count - header.shares_set) % header.stride || row->count > cells_above))
        refuse_whole_line(text.at, "does not line up with the other rows of the table's parts: "
                                   "write - in every empty cell");
    for (part = 0; part < header.parts; part++)
        if (!part_has_ended(row))
            read_part(row, part);
}

/* Without a column of frames, a row of single dashes is a free frame. */
static bool is_border(const char *line, bool under_header)
{
    size_t length = line_end(line) - line;
    bool has_long_stroke = false;

    for (size_t i = 0; i + 1 < length; i++)
        has_long_stroke |= line[i] == line[i + 1] && strchr("-=_*~", line[i]);
    return is_rule(line) && (has_long_stroke || (under_header && header.delimiter == '|'));
}

static void read_header(void)
{
    if (header.repeated.length)
        refuse_word(
            header.repeated, "is a second column of its kind: %s",
            text.of_tlb
                ? "give every way the same headings, with nothing after them and only 'set' before"
                : "rename one");
    for (const char *line = text.at; line && line < header.line; line = line_after(line))
        if (!is_rule(line))
            note_passed_over("title", after_blanks(line), line_end(line));
    for (unsigned i = 0; i < header.headings.count; i++) {
        struct word heading = header.headings.cells[i];
        bool is_edge = i == 0 ? header.delimiter == '|' : header.parts > 1;

        if (!is_known(i) && (heading.length > 0 || !is_edge))
            note_passed_over("column", heading.at, heading.at + heading.length);
    }

    struct survey survey = survey_rows();
    choose_bases(&survey);
    choose_count_base(&survey);
    if (!table_has(START_LAST_USE) && !text.of_tlb)
        report_no_last_use(survey.unknown);
    text_leave_lines_through(header.line);
}

void table_read(const struct start_header *found, part_reader *read_part)
{
    struct row row;

    header = *found;
    reading.format = &csv_format;
    reading.format_given = true;
    read_header();
    if (!text_find_content())
        fail("%s has a header, but no rows: put each row on a line of its own", source_name());

    unsigned cells_above = header.width;
    for (bool first = true; text_find_content(); first = false) {
        start_row_split(&header, text.at, &row);
        if (!is_border(text.at, first)) {
            read_row(&row, cells_above, read_part);
            cells_above = row.count;
        }
        finish_row(&row);
    }
}
