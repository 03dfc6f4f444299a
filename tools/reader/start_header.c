/* Finds the header of a table of frames or of a TLB, and what its headings mean. */
#include <string.h>

#include "tools/reader/format.h"
#include "tools/reader/start.h"
#include "tools/reader/title.h"

#define MOST_HEADING_WORDS 4

/* Without their spaces and punctuation. */
static const char *const headings[START_COLUMNS] = {
    [START_PAGE] = PAGE_HEADINGS " virtualpageno logicalpage logicalpagenumber",
    [START_FRAME] = "frame pageframe framenumber frameno pageframenumber pageframeno pfn ppn "
                    "physicalpage physicalpagenumber physicalframe physicalframenumber",
    [START_LOADED] =
        "loaded timeloaded load loadtime loadedat loadedtime loadingtime timeofloading "
        "arrival arrivaltime",
    [START_LAST_USE] =
        "lastuse lastused lastref lastreference lastreferenced lastaccess lastaccessed "
        "timereferenced timestamp timeoflastuse timeoflastreference timeoflastaccess "
        "lastusetime lastreftime lastreferencetime lastaccesstime referencetime "
        "accesstime timeaccessed timelastused timelastreferenced",
    [START_REFERENCED] =
        "r rbit ref refbit reference referenced referencebit referencedbit u ubit use "
        "used usebit a abit accessed accessbit accessedbit",
    [START_DIRTY] = "m mbit modify modified modifybit modifiedbit mod d dbit dirty dirtybit",
    [START_COUNT] = "count counter frequency frequencies referencecount usecount",
    [START_VALID] = "valid v vbit validbit present presentbit validinvalid validinvalidbit "
                    "presentabsent presentabsentbit resident inmemory",
    [START_PROCESS] = PROCESS_HEADINGS,
    [START_SET] = "set setnumber setno setindex index idx tlbi tlbindex tlbset",
    [START_TAG] = "tag tlbt tlbtag",
};

/* A remark in brackets may follow, as in "Loaded (ms)". */
static enum start_column column_of(struct word heading)
{
    const char *bracket = memchr(heading.at, '(', heading.length);
    enum start_column column = 0;

    if (bracket && heading.at[heading.length - 1] == ')')
        heading.length = bracket - heading.at;
    if (heading_is_one_of(heading, "references refs uses loads"))
        return START_COLUMNS; /* these are more likely counts than plurals */
    while (column < START_COLUMNS && !heading_is_one_of(heading, headings[column]))
        column++;
    return column < START_SET || text.of_tlb ? column : START_COLUMNS;
}

/* ---- Parts ---- */

/* How many cells on from `first` its heading comes again, with all those after it; or else 0. */
static unsigned repeat_from(const struct row *row, unsigned first)
{
    for (unsigned stride = 1; first + stride < row->count; stride++) {
        unsigned at = first + stride;

        while (words_match(row_cell(row, at), row_cell(row, at - stride)))
            if ((++at - first) % stride == 0 && at >= row->count)
                return stride;
    }
    return 0;
}

/* The cells of one part. Empty cells may stand before the first part, and between parts. So may a
 * TLB's column of sets. */
static unsigned stride_of(const struct row *row, unsigned *first)
{
    for (*first = 0; *first < row->count && row->cells[*first].length == 0;)
        ++*first;

    unsigned stride = repeat_from(row, *first);
    if (!stride && column_of(row_cell(row, *first)) == START_SET &&
        (stride = repeat_from(row, *first + 1)))
        ++*first;
    return stride ? stride : MAX(row->count - *first, 1);
}

static void find_parts(struct start_header *header)
{
    struct row *row = &header->headings;
    unsigned first;

    header->stride = stride_of(row, &first);
    header->shares_set = first > 0 && row->cells[first - 1].length > 0;
    header->width = row->count;
    header->parts = (row->count - first + header->stride - 1) / header->stride;
    row->count = MIN(row->count, first + header->stride);
}

/* ---- A header whose headings are parted by blanks ---- */

static void split_words(const char *at, struct row *words)
{
    for (words->count = 0; *(at += strspn(at, " \t|")) != '\n' && words->count < MOST_COLUMNS;) {
        words->cells[words->count++] = (struct word){at, strcspn(at, " \t|\n")};
        at += strcspn(at, " \t|\n");
    }
    words->end = at;
}

static bool may_join(struct word left, struct word right)
{
    return right.at == left.at + left.length + 1 && right.at[-1] == ' ';
}

static struct word joined(struct word first, struct word last)
{
    return (struct word){first.at, last.at + last.length - first.at};
}

static void split_at_wide_gaps(const struct row *words, struct row *row)
{
    row->count = 0;
    for (unsigned i = 0; i < words->count; i++) {
        if (i > 0 && may_join(words->cells[i - 1], words->cells[i]))
            row->cells[row->count - 1] = joined(row->cells[row->count - 1], words->cells[i]);
        else
            row->cells[row->count++] = words->cells[i];
    }
}

/* Text from a PDF has one space everywhere. Can the words from `next` on be grouped into known
 * headings, each of a new kind, so that there are `width` in all? Each call finds one kind more. */
static bool group_words(const struct row *words, unsigned next,
                        unsigned width, // NOLINT(misc-no-recursion)
                        unsigned kinds, struct row *row)
{
    if (next == words->count)
        return row->count == width && kinds & (1u << START_PAGE | 1u << START_TAG);
    for (unsigned last = next; last < MIN(next + MOST_HEADING_WORDS, words->count); last++) {
        struct word heading = joined(words->cells[next], words->cells[last]);
        enum start_column column = column_of(heading);

        if (last > next && !may_join(words->cells[last - 1], words->cells[last]))
            break;
        if (column == START_COLUMNS || kinds & 1u << column)
            continue;
        row->cells[row->count++] = heading;
        if (group_words(words, last + 1, width, kinds | 1u << column, row))
            return true;
        row->count--;
    }
    return false;
}

static bool group_each_part(struct row words, unsigned width, struct row *row)
{
    unsigned first, stride = stride_of(&words, &first), parts = (words.count - first) / stride;

    row->cells[0] = words.cells[0];
    row->count = first;
    for (unsigned part = 1; part <= parts; part++) {
        words.count = first + part * stride;
        if (!group_words(&words, words.count - stride, first + part * (width - first) / parts, 0,
                         row))
            return false;
    }
    return true;
}

/* The rows below say how many headings there are. */
static void split_at_blanks(const char *line, struct row *row)
{
    struct row words, grouped = {0};
    unsigned width = 0;

    for (const char *below = line_after(line); below; below = line_after(below)) {
        row_split_loosely(below, "|", &words);
        width = is_rule(below) ? width : MAX(width, words.count);
    }
    split_words(line, &words);
    *row = words;
    split_at_wide_gaps(&words, row);
    if (row->count == width)
        return;
    if (group_each_part(words, width, &grouped))
        *row = grouped;
    else if (words.count == width || row->count == 1)
        *row = words;
    row->end = words.end;
}

/* ---- Any header ---- */

static void split_header(struct start_header *header)
{
    const char *line = header->line, *two_tabs = strstr(line, "\t\t");

    header->delimiter = row_split_header(line, &header->headings);

    /* The delimiter may only line the columns up, or only stand between the parts. */
    const struct row *row = &header->headings;
    if (row->count < 2 ||
        (header->delimiter == '\t' && two_tabs && two_tabs < row->cells[row->count - 1].at) ||
        (strchr("\t|", header->delimiter) && row->cells[0].length > 0 &&
         words_match(row->cells[0], row->cells[1]))) {
        header->delimiter = 0;
        split_at_blanks(line, &header->headings);
    }
    find_parts(header);
}

/* Whether a start's headings are set apart, and its first two rows have a cell for each. */
static bool heads_rows(const struct start_header *header)
{
    const struct word *headings = header->headings.cells;
    unsigned rows = 0;
    struct row row;

    if (!text.of_start || header->width < 2 || may_join(headings[0], headings[1]))
        return false;
    for (const char *line = line_after(header->line); line && rows < 2; line = line_after(line)) {
        row_split_loosely(line, "|", &row);
        if (!is_rule(line) && row.count != header->width)
            break;
        rows += !is_rule(line);
    }
    return rows == 2;
}

/* The pages "e d a" are no header, though D and A are headings. Nor is the title of a string. */
static bool parse_header(struct start_header *header)
{
    const char *below = line_after(header->line);
    unsigned known = 0, long_ones = 0;

    split_header(header);
    header->repeated.length = 0;
    for (unsigned i = 0; i < START_COLUMNS; i++)
        header->columns[i] = ABSENT;
    for (unsigned i = 0; i < header->headings.count; i++) {
        struct word heading = header->headings.cells[i];
        enum start_column column = column_of(heading);

        if (word_made_of(heading, DIGITS))
            return false;
        if (column == START_COLUMNS)
            continue;
        if (header->columns[column] != ABSENT)
            header->repeated = heading;
        header->columns[column] = i;
        known++;
        long_ones += heading.length > 2;
    }
    if (long_ones == 0)
        return false;
    if (!below)
        return text.of_start && known > 1 && known == header->headings.count;
    return known > 1 ||
           ((header->columns[START_PAGE] != ABSENT || header->columns[START_TAG] != ABSENT) &&
            (header->delimiter || heads_rows(header) ||
             (header->headings.count == 1 && !lists_pages(below, line_end(below)))));
}

bool start_header_find(struct start_header *header)
{
    header->line = text.at;
    for (int count = 0; header->line && count < MOST_TITLE_LINES; count++) {
        bool has_words = has_prose(header->line, line_end(header->line));

        if (has_words && parse_header(header))
            return true;
        if (!has_words && !is_rule(header->line))
            break;
        header->line = line_after(header->line);
    }
    return false;
}

/* A set that has a row for each way may be named only in the first. */
static void leave_room_for_set(const struct start_header *header, struct row *row)
{
    if (header->columns[START_SET] == 0 && header->parts == 1 && row->count + 1 == header->width) {
        memmove(row->cells + 1, row->cells, row->count++ * sizeof *row->cells);
        row->cells[0].length = 0;
    }
}

/* Tabs that only line the columns up count as blanks. */
void start_row_split(const struct start_header *header, const char *line, struct row *row)
{
    char delimiter = header->delimiter;

    if (delimiter)
        row_split(line, delimiter, row);
    if (!delimiter || (delimiter == '\t' &&
                       (row->count > header->width || !memchr(line, '\t', row->end - line)))) {
        row_split_loosely(line, "|", row);
        leave_room_for_set(header, row);
    }
}
