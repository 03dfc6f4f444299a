/* Reads the rows of a table of frames. */
#include "tools/reader/table.h"

static uint32_t new_page_in(const struct row *row, bool *dirty)
{
    uint32_t known = page_count(), page = table_page(row, dirty);

    if (page < known)
        refuse_whole_line(text.at, "is a second row for page %s: give each page one",
                          page_text(page));
    return page;
}

static bool is_in_memory(const struct row *row)
{
    bool lacks_frame = table_has(START_FRAME) && cell_is_blank(table_cell(row, START_FRAME));

    if (lacks_frame && table_is_set(row, START_VALID))
        refuse_whole_line(text.at,
                          "has a valid page with no frame: give it one, or make it invalid");
    return !lacks_frame && (!table_has(START_VALID) || table_bit(row, START_VALID));
}

static void read_bits_and_times(const struct row *row, struct start_frame *entry)
{
    entry->loaded = table_number(row, START_LOADED, LATEST_TIME);
    entry->last_use =
        table_has(START_LAST_USE) ? table_number(row, START_LAST_USE, LATEST_TIME) : entry->loaded;
    entry->count = table_number(row, START_COUNT, UINT32_MAX);
    entry->referenced = table_bit(row, START_REFERENCED);
    if (entry->last_use < entry->loaded)
        refuse_whole_line(text.at,
                          "has a last use before its time of loading: correct one of them");
    if (entry->dirty && table_has(START_DIRTY) && !table_bit(row, START_DIRTY))
        refuse_whole_line(text.at, "marks its page as written, but has M=0: correct one of them");
    entry->dirty |= table_bit(row, START_DIRTY);
}

static void read_part(const struct row *row, unsigned part)
{
    struct start_row kept = {
        .entry.page = NO_PAGE, .part = part, .place = excerpt_between(text.at, line_end(text.at))};
    bool dirty;

    if (cell_is_blank(table_cell(row, START_PAGE))) {
        if (table_is_set(row, START_VALID) || table_is_set(row, START_REFERENCED) ||
            table_is_set(row, START_DIRTY))
            refuse_whole_line(text.at, "is a free frame, but has a bit that is 1: name its page");
        if (table_has(START_FRAME) && cell_is_blank(table_cell(row, START_FRAME)))
            return;
    } else {
        kept.entry.page = new_page_in(row, &dirty);
        kept.entry.dirty = dirty;
        if (!is_in_memory(row))
            return;
        read_bits_and_times(row, &kept.entry);
    }
    kept.frame = table_number(row, START_FRAME, UINT64_MAX);
    start_add_row(&kept);
}

void start_table_read(const struct start_header *header)
{
    if (header->columns[START_PAGE] == ABSENT)
        refuse_whole_line(header->line, "has no column of pages: head one 'page'");
    for (enum start_column column = 0; column < START_COLUMNS; column++)
        if (header->columns[column] != ABSENT)
            start_has_column(column);
    table_read(header, read_part);
}
