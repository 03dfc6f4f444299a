/* Pages in use are kept as ranges, so a large one costs no more than a small one. */
#include "tools/translate/cost.h"

#include <stdlib.h>
#include <string.h>

#include "tools/explain/list.h"
#include "tools/explain/units.h"
#include "tools/sim/command.h"
#include "tools/sim/json.h"

struct pages {
    uint64_t first, last;
};

static LIST(struct pages) in_use;
static uint64_t tables[MOST_LEVELS], level_bytes[MOST_LEVELS], table_bytes, flat_bytes;

/* ---- What is in use ---- */

void cost_use_page(uint64_t page)
{
    append(in_use, (struct pages){page, page});
}

static void use_range(uint64_t start, uint64_t size)
{
    uint64_t last = start + (size - 1);

    check_address("--mapped", start);
    if (last < start || (layout.is_sign_extended && (start ^ last) >> 63))
        fail("--mapped has a range of %s that passes the last address", counted(size, "byte"));
    check_address("--mapped", last);
    append(in_use, (struct pages){page_of(start), page_of(last)});
}

void cost_use_ranges(const char *text, unsigned bare_base)
{
    static const char gaps[] = ",; \t\r\n";

    for (const char *at = text + strspn(text, gaps); *at; at += strspn(at, gaps)) {
        const char *range = at;
        uint64_t start, size;

        if (!take_size(&at, bare_base, &start) || *at++ != ':' || !take_size(&at, 10, &size) ||
            !size)
            fail("--mapped needs START:SIZE, such as 0x400000:8K or 0:2G, not '%.*s'",
                 (int)strcspn(range, ",;\r\n"), range);
        use_range(start, size);
    }
}

/* ---- Counting ---- */

static int by_first(const void *left, const void *right)
{
    const struct pages *a = left, *b = right;

    return (a->first > b->first) - (a->first < b->first);
}

/* How many different numbers the pages in use have, without their lowest bits. */
static uint64_t count_without(unsigned bits)
{
    uint64_t count = 0, next = 0; /* all below this have been counted */

    for_each (range, in_use) {
        uint64_t first = MAX(range->first >> bits, next), end = (range->last >> bits) + 1;

        count += end > first ? end - first : 0;
        next = MAX(next, end);
    }
    return count;
}

void cost_settle(void)
{
    bool overflows = __builtin_mul_overflow(layout.pages, layout.entry_bytes, &flat_bytes);

    if (in_use.count > 0)
        qsort(in_use.at, in_use.count, sizeof *in_use.at, by_first);
    for (unsigned level = 0; level < layout.level_count; level++) {
        tables[level] = level == 0 ? 1 : count_without(bits_below(level - 1));
        overflows |= __builtin_mul_overflow(tables[level] << layout.levels[level],
                                            layout.entry_bytes, &level_bytes[level]);
        overflows |= __builtin_add_overflow(table_bytes, level_bytes[level], &table_bytes);
    }
    if (overflows)
        fail(
            "--page-size %s is too small for addresses of %u bits: the tables would pass the limit "
            "of 2^64 bytes",
            decimal(layout.page_size), layout.address_bits);
}

/* ---- Telling of it ---- */

void cost_print(void)
{
    json_number("flat_bytes", flat_bytes);
    if (layout.level_count) {
        json_array("tables");
        for (unsigned level = 0; level < layout.level_count; level++)
            json_number(NULL, tables[level]);
        json_end();
    } else {
        json_null("tables");
    }
    json_if_known("table_bytes", layout.level_count, table_bytes);
}

static void show_levels(void)
{
    static const char *const headings[] = {"level", "a table maps", "tables x entries x bytes",
                                           "bytes"};

    part_say("With %u levels, the top table is always there. Any other is needed only if a page "
             "that it maps is in use. %s in use.",
             layout.level_count,
             count_without(0) == 1 ? "1 page is"
                                   : text_of("%s pages are", with_commas(count_without(0))));
    grid_begin();
    grid_row(headings, LENGTH(headings));
    for (unsigned level = 0; level < layout.level_count; level++) {
        unsigned bits = layout.levels[level];
        const char *cells[] = {decimal(level + 1),
                               power_size_text(layout.offset_bits + bits_below(level) + bits),
                               text_of("%s x %s x %u", with_commas(tables[level]),
                                       with_commas(1ull << bits), layout.entry_bytes),
                               with_commas(level_bytes[level])};

        grid_row(cells, LENGTH(cells));
    }
    grid_end();
    part_say("In all, these tables take %s.", size_text(table_bytes));
}

void cost_show(void)
{
    part_begin("What the tables cost");
    part_say("One flat table has an entry for each page: %s x %u = %s.",
             layout.page_bits ? text_of("2^%u", layout.page_bits) : with_commas(layout.pages),
             layout.entry_bytes, size_text(flat_bytes));
    if (layout.level_count > 1)
        show_levels();
    part_ask("Bytes in one flat table", flat_bytes, size_text(flat_bytes), "");
    for (unsigned level = 1; level < layout.level_count; level++)
        part_ask_count(text_of("Tables at level %u", level + 1), tables[level]);
    if (layout.level_count > 1)
        part_ask("Bytes in the tables of all levels", table_bytes, size_text(table_bytes), "");
    part_end();
}
