/* Reads the rows of a table of frames. */
#include <inttypes.h>
#include <string.h>

#include "tools/reader/format.h"
#include "tools/reader/source.h"
#include "tools/reader/start.h"

#define SHORTEST_BINARY 4 /* digits */

static struct start_header header; /* its pointers go stale, but not its columns */
static unsigned frame_base, count_base;

static bool has(enum start_column column)
{
    return header.columns[column] != ABSENT;
}

static struct word cell_of(const struct row *row, enum start_column column)
{
    return without_point_zero(row_cell(row, header.columns[column]));
}

static bool is_blank(struct word cell)
{
    return cell.length == 0 || word_made_of(cell, "-_.") ||
           word_is_one_of(cell, "none n/a nan free empty");
}

/* ---- Bases, which the cells of a whole column decide ---- */

static bool needs_hex(struct word cell)
{
    return word_made_of(cell, HEX_DIGITS) && !word_made_of(cell, DIGITS);
}

static void choose_bases(void)
{
    struct word frame = {0}, page = {0}, count = {0};
    bool binary = true;
    struct row row;

    for (const char *line = text.at; line; line = line_after(line)) {
        start_row_split(&header, line, &row);

        struct word its_count = cell_of(&row, START_COUNT);
        frame = needs_hex(cell_of(&row, START_FRAME)) ? cell_of(&row, START_FRAME) : frame;
        page = needs_hex(cell_of(&row, START_PAGE)) ? cell_of(&row, START_PAGE) : page;
        if (!is_blank(its_count) && !is_rule(line)) {
            binary &=
                word_made_of(its_count, "01") && (!count.at || count.length == its_count.length);
            if (!count.at || *its_count.at == '0')
                count = its_count;
        }
    }
    binary &= count.length >= SHORTEST_BINARY || (count.length > 1 && *count.at == '0');
    reading.bare_hex = page.at && reading.page_size;
    frame_base = frame.at ? 16 : 10;
    count_base = binary ? 2 : 10;
    if (reading.bare_hex)
        note_excerpt(excerpt_of_token(page.at), "is hexadecimal, so every page was read so");
    if (frame.at)
        note_excerpt(excerpt_of_token(frame.at), "is hexadecimal, so every frame was read so");
    if (binary)
        note_excerpt(excerpt_of_token(count.at),
                     "was taken as binary, like every count: aging needs --set bits=%zu for these",
                     count.length);
}

/* ---- Cells ---- */

static struct word filled_cell(const struct row *row, enum start_column column)
{
    if (is_blank(cell_of(row, column)))
        refuse_whole_line(text.at, "has a page in memory, but nothing in column %u: fill it",
                          header.columns[column] + 1);
    return cell_of(row, column);
}

static uint64_t number_in(const struct row *row, enum start_column column, unsigned base,
                          uint64_t most)
{
    if (!has(column))
        return 0;

    struct word cell = filled_cell(row, column);
    const char *at = cell.at, *end = at + cell.length;
    uint64_t number;

    if (has_hex_prefix(at) || (base != 16 && at[0] == '0' && at[1] == 'b')) {
        base = at[1] == 'b' ? 2 : 16;
        at += 2;
    } else if ((end[-1] | 0x20) == 'h') {
        base = 16;
        end--;
    }
    if (!take_number(&at, base, &number) || at != end || number > most)
        refuse_excerpt(excerpt_between(cell.at, cell.at + cell.length),
                       "must be a whole number from 0 to %" PRIu64, most);
    return number;
}

static bool bit_in(const struct row *row, enum start_column column)
{
    if (!has(column))
        return false;

    struct word cell = filled_cell(row, column);
    bool is_valid = column == START_VALID;

    if (word_is_one_of(cell, "1 yes y true t") || (is_valid && word_is_one_of(cell, "v valid")))
        return true;
    if (!word_is_one_of(cell, "0 no n false f") && !(is_valid && word_is_one_of(cell, "i invalid")))
        refuse_cell(cell, "is not a bit: write 0 or 1");
    return false;
}

static bool is_set(const struct row *row, enum start_column column)
{
    return !is_blank(cell_of(row, column)) && bit_in(row, column);
}

/* ---- Rows ---- */

static uint32_t new_page_in(const struct row *row, bool *dirty)
{
    uint32_t known = page_count();
    struct term term;

    term_in_cell(cell_of(row, START_PAGE), &term);
    enter_process_in(row, header.columns[START_PROCESS]);
    *dirty = term.write;

    uint32_t page =
        *term.name ? page_named(term.name, strlen(term.name)) : page_numbered(term.number);
    if (page < known)
        refuse_whole_line(text.at, "is a second row for page %s: give each page one",
                          page_text(page));
    return page;
}

static bool is_in_memory(const struct row *row)
{
    bool lacks_frame = has(START_FRAME) && is_blank(cell_of(row, START_FRAME));

    if (lacks_frame && is_set(row, START_VALID))
        refuse_whole_line(text.at,
                          "has a valid page with no frame: give it one, or make it invalid");
    return !lacks_frame && (!has(START_VALID) || bit_in(row, START_VALID));
}

static void read_bits_and_times(const struct row *row, struct start_frame *entry)
{
    entry->loaded = number_in(row, START_LOADED, 10, LATEST_TIME);
    entry->last_use =
        has(START_LAST_USE) ? number_in(row, START_LAST_USE, 10, LATEST_TIME) : entry->loaded;
    entry->count = number_in(row, START_COUNT, count_base, UINT32_MAX);
    entry->referenced = bit_in(row, START_REFERENCED);
    if (entry->last_use < entry->loaded)
        refuse_whole_line(text.at,
                          "has a last use before its time of loading: correct one of them");
    if (entry->dirty && has(START_DIRTY) && !bit_in(row, START_DIRTY))
        refuse_whole_line(text.at, "marks its page as written, but has M=0: correct one of them");
    entry->dirty |= bit_in(row, START_DIRTY);
}

static void read_row(const struct row *row)
{
    struct start_row kept = {.entry.page = NO_PAGE,
                             .place = excerpt_between(text.at, line_end(text.at))};
    bool dirty;

    if (row->count > header.headings.count)
        refuse_whole_line(text.at,
                          "has %u cells, but the header has %u: give each a heading, with "
                          "two spaces between headings",
                          row->count, header.headings.count);
    if (is_blank(cell_of(row, START_PAGE))) {
        if (is_set(row, START_VALID) || is_set(row, START_REFERENCED) || is_set(row, START_DIRTY))
            refuse_whole_line(text.at, "is a free frame, but has a bit that is 1: name its page");
        if (has(START_FRAME) && is_blank(cell_of(row, START_FRAME)))
            return;
    } else {
        kept.entry.page = new_page_in(row, &dirty);
        kept.entry.dirty = dirty;
        if (!is_in_memory(row))
            return;
        read_bits_and_times(row, &kept.entry);
    }
    kept.frame = number_in(row, START_FRAME, frame_base, UINT64_MAX);
    start_add_row(&kept);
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
    if (!has(START_PAGE))
        refuse_whole_line(header.line, "has no column of pages: head one 'page'");
    if (header.repeated.length)
        refuse_cell(header.repeated, "is a second column of its kind: rename one");
    for (const char *line = text.at; line && line < header.line; line = line_after(line))
        if (!is_rule(line))
            note_passed_over("title", after_blanks(line), line_end(line));
    for (unsigned i = 0; i < header.headings.count; i++) {
        struct word heading = header.headings.cells[i];
        enum start_column column = 0;

        while (column < START_COLUMNS && header.columns[column] != i)
            column++;
        if (column < START_COLUMNS)
            start_has_column(column);
        else if (heading.length > 0 || (i > 0 || header.delimiter != '|'))
            note_passed_over("column", heading.at, heading.at + heading.length);
    }
    for (uint64_t end = excerpt_between(header.line, header.line).line; text.line <= end;)
        text_leave_line(text.at);
}

void start_table_read(const struct start_header *found)
{
    struct row row;

    header = *found;
    reading.format = &csv_format;
    reading.format_given = true;
    read_header();
    if (!text_find_content())
        fail("%s has a header, but no rows: put each row on a line of its own", source_name());
    choose_bases();
    for (bool first = true; text_find_content(); first = false) {
        start_row_split(&header, text.at, &row);
        if (!is_border(text.at, first))
            read_row(&row);
        finish_row(&row);
    }
}
