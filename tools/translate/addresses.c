/* The reader has numbered the tables' pages, and keeps their frames. */
#include "tools/translate/addresses.h"

#include <inttypes.h>

#include "tools/explain/units.h"
#include "tools/reader/pages.h"
#include "tools/sim/json.h"

#define MOST_SHOWN 50 /* of more addresses, only the answers are shown */

enum answer {
    UNKNOWN, /* the question has no table that says */
    NO,
    YES,
};

struct look_up {
    uint64_t address, page, offset, tlb_set, tlb_tag;
    enum answer tlb_hit, fault;
    bool has_frame;
    uint64_t frame, physical;
};

struct field {
    const char *name;
    uint64_t value;
    unsigned bits;
};

address_list addresses;
static bool has_page_table, has_tlb_table;

void addresses_check(const struct start_input *tables)
{
    uint64_t frame;

    has_page_table = tables->stream;
    has_tlb_table = tables->tlb_stream;
    if (process_count() > 1)
        fail("the input has several processes, and translate looks in the tables of one");
    for_each (address, addresses)
        check_address("the input", *address);
    for (size_t i = 0; i < input_tlb.count; i++)
        if (page_own_number(input_tlb.rows[i].page) >= layout.pages)
            fail("%s has page %s (in decimal), but the machine's last page is %" PRIu64,
                 tables->tlb_name, page_text(input_tlb.rows[i].page), layout.pages - 1);
    for (uint32_t page = 0; page < page_count(); page++)
        if (start_frame_of(page, &frame) && page_own_number(page) >= layout.pages)
            fail("%s has page %s (in decimal), but the machine's last page is %" PRIu64,
                 tables->name, page_text(page), layout.pages - 1);
}

/* ---- Looking up ---- */

static void look_in_tlb(struct look_up *found, uint32_t page)
{
    found->tlb_set = tlb_set_of(layout.tlb, found->page);
    found->tlb_tag = found->page / layout.tlb.sets;
    found->tlb_hit = has_tlb_table ? NO : UNKNOWN;
    for (size_t i = 0; i < input_tlb.count; i++) {
        if (input_tlb.rows[i].page == page) {
            found->tlb_hit = YES;
            found->has_frame = input_tlb.has_frames;
            found->frame = input_tlb.rows[i].frame;
        }
    }
}

static struct look_up look_up(uint64_t address)
{
    struct look_up found = {address, page_of(address), address % layout.page_size};
    uint32_t page = page_numbered(found.page);

    if (layout.tlb.ways)
        look_in_tlb(&found, page);
    found.has_frame = found.has_frame || start_frame_of(page, &found.frame);
    found.fault = found.has_frame || found.tlb_hit == YES ? NO : has_page_table ? YES : UNKNOWN;
    if (__builtin_mul_overflow(found.frame, layout.page_size, &found.physical) ||
        __builtin_add_overflow(found.physical, found.offset, &found.physical))
        fail("the start names frame %" PRIu64 ", whose addresses do not fit in 64 bits",
             found.frame);
    return found;
}

/* ---- For scripts ---- */

static void print_answer(const char *key, enum answer answer)
{
    if (answer == UNKNOWN)
        json_null(key);
    else
        json_flag(key, answer == YES);
}

static void print_address(struct look_up found)
{
    json_object(NULL);
    json_number("address", found.address);
    json_number("page", found.page);
    json_number("offset", found.offset);
    if (layout.level_count) {
        json_array("indexes");
        for (unsigned level = 0; level < layout.level_count; level++)
            json_number(NULL, index_of(found.page, level));
        json_end();
    } else {
        json_null("indexes");
    }
    json_if_known("tlb_set", layout.tlb.ways, found.tlb_set);
    json_if_known("tlb_tag", layout.tlb.ways, found.tlb_tag);
    print_answer("tlb_hit", found.tlb_hit);
    print_answer("fault", found.fault);
    json_if_known("frame", found.has_frame, found.frame);
    json_if_known("physical", found.has_frame, found.physical);
    json_end();
}

void addresses_print(void)
{
    json_array("addresses");
    for_each (address, addresses)
        print_address(look_up(*address));
    json_end();
}

/* ---- The working ---- */

static void show_fields(const struct field *fields, unsigned count)
{
    const char *rows[][1 + MOST_LEVELS + 1] = {{""}, {"binary"}, {"decimal"}, {"hexadecimal"}};

    for (unsigned i = 0; i < count; i++) {
        rows[0][1 + i] = fields[i].name;
        rows[1][1 + i] = in_binary(fields[i].value, fields[i].bits);
        rows[2][1 + i] = decimal(fields[i].value);
        rows[3][1 + i] = text_of("0x%" PRIx64, fields[i].value);
    }
    grid_begin();
    for (unsigned row = 0; row < LENGTH(rows); row++)
        grid_row(rows[row], 1 + count);
    grid_end();
}

static void show_cut(struct look_up found)
{
    struct field fields[MOST_LEVELS + 1];
    unsigned count = layout.level_count;

    for (unsigned level = 0; level < count; level++)
        fields[level] = (struct field){count > 1 ? text_of("level %u", level + 1) : "page",
                                       index_of(found.page, level), layout.levels[level]};
    fields[count] = (struct field){"offset", found.offset, layout.offset_bits};
    if (count > 0)
        show_fields(fields, count + 1);
    else
        part_say("%s = %s x %s + %s.", number_text(found.address), number_text(found.page),
                 number_text(layout.page_size), number_text(found.offset));
    part_say("It is in page %s, at offset %s.", number_text(found.page), number_text(found.offset));
}

static void show_tlb(struct look_up found)
{
    const char *tag = number_text(found.tlb_tag);
    const char *set =
        layout.tlb.sets > 1 ? text_of("Set %" PRIu64 " of the TLB", found.tlb_set) : "The TLB";

    if (layout.set_bits && layout.page_bits > layout.set_bits)
        show_fields((struct field[]){{"TLB tag", found.tlb_tag, layout.page_bits - layout.set_bits},
                                     {"TLB set", found.tlb_set, layout.set_bits},
                                     {"offset", found.offset, layout.offset_bits}},
                    3);
    if (found.tlb_hit == UNKNOWN)
        part_say("%s is searched for tag %s.", set, tag);
    else if (found.tlb_hit == YES)
        part_say("%s has a valid entry with tag %s: a hit, so the MMU reads no table.", set, tag);
    else
        part_say("%s has no valid entry with tag %s: a miss.", set, tag);
}

static void show_walk(struct look_up found)
{
    unsigned last = layout.level_count - 1;
    const char *text = "";

    for (unsigned level = 0; level < last; level++)
        text = joined(text, " ",
                      text_of("Entry %" PRIu64 " of %s table leads to a table of level %u.",
                              index_of(found.page, level), level ? "that" : "the top", level + 2));
    part_say("%s Entry %" PRIu64 " of that table is the page's own.", text,
             index_of(found.page, last));
}

static void show_outcome(struct look_up found)
{
    if (found.fault == YES)
        part_say("The page table has no valid entry for page %s: a page fault.",
                 number_text(found.page));
    else if (found.has_frame)
        part_say("The %s gives frame %s, so the physical address is %s x %s + %s = %s.",
                 found.tlb_hit == YES ? "TLB" : "page table", number_text(found.frame),
                 number_text(found.frame), number_text(layout.page_size), number_text(found.offset),
                 number_text(found.physical));
}

static void ask_about(struct look_up found)
{
    part_ask("Page", found.page, number_text(found.page), "");
    part_ask("Offset", found.offset, number_text(found.offset), "");
    for (unsigned level = 0; layout.level_count > 1 && level < layout.level_count; level++)
        part_ask_count(text_of("Index at level %u", level + 1), index_of(found.page, level));
    if (layout.tlb.sets > 1) {
        part_ask_count("TLB set", found.tlb_set);
        part_ask("TLB tag", found.tlb_tag, number_text(found.tlb_tag), "");
    }
    if (found.tlb_hit != UNKNOWN)
        part_ask_word("In the TLB", found.tlb_hit == YES ? "hit" : "miss", "hit or miss");
    if (found.fault == YES)
        part_ask_word("Physical address", "fault", "or fault");
    else if (found.has_frame)
        part_ask("Physical address", found.physical, number_text(found.physical), "or fault");
}

static void show_address(struct look_up found)
{
    part_begin(text_of("Address %s", number_text(found.address)));
    show_cut(found);
    if (layout.tlb.ways)
        show_tlb(found);
    if (layout.level_count > 1 && found.tlb_hit != YES)
        show_walk(found);
    show_outcome(found);
    ask_about(found);
    part_end();
}

/* Without the columns that the question has no table for. */
static void show_summary_row(const char *address, const char *page, const char *offset,
                             const char *tlb, const char *physical)
{
    const char *cells[] = {address, page, offset, has_tlb_table ? tlb : physical, physical};

    grid_row(cells, 3 + has_tlb_table + (has_page_table || input_tlb.has_frames));
}

static void show_summary(void)
{
    part_begin("All the addresses");
    if (addresses.count > MOST_SHOWN)
        part_say("The working is shown only for %u addresses or fewer.", MOST_SHOWN);
    grid_begin();
    show_summary_row("address", "page", "offset", "TLB", "physical");
    for_each (address, addresses) {
        struct look_up found = look_up(*address);

        show_summary_row(number_text(*address), number_text(found.page), number_text(found.offset),
                         found.tlb_hit == YES ? "hit" : "miss",
                         found.has_frame      ? number_text(found.physical)
                         : found.fault == YES ? "fault"
                                              : "unknown");
    }
    grid_end();
    part_end();
}

void addresses_show(void)
{
    for_each (address, addresses)
        if (addresses.count <= MOST_SHOWN)
            show_address(look_up(*address));
    if (addresses.count > 1)
        show_summary();
}
