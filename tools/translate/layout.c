/* Works out the fields from the flags, or takes those of a real machine. */
#include "tools/translate/layout.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "tools/explain/units.h"
#include "tools/reader/reader.h"
#include "tools/sim/json.h"

#define USUAL_BITS  32
#define USUAL_PAGE  4096
#define USUAL_ENTRY 4

/* Intel SDM 3A, "Paging"; and RISC-V's privileged specification, "Sv32" and "Sv39". In each, the
 * top level takes the bits that tables of one page leave. */
static const struct layout machines[] = {
    {"i386", 32, 4, 4096}, {"pae", 32, 8, 4096},        {"x86-64", 48, 8, 4096, true},
    {"sv32", 32, 4, 4096}, {"sv39", 39, 8, 4096, true},
};

struct layout layout;

static unsigned bits_in(uint64_t number)
{
    return number ? 64 - __builtin_clzll(number) : 0;
}

static bool is_power_of_two(uint64_t number)
{
    return (number & (number - 1)) == 0;
}

static uint64_t low_bits(uint64_t number, unsigned count)
{
    return count < 64 ? number & ((1ull << count) - 1) : number;
}

/* ---- From the flags ---- */

static struct layout machine_named(const char *name)
{
    const char *names = "";

    for (const struct layout *each = machines; each < machines + LENGTH(machines); each++) {
        if (strcasecmp(strcasecmp(name, "x86_64") == 0 ? "x86-64" : name, each->machine) == 0)
            return *each;
        names = joined(names, ", ", each->machine);
    }
    fail("--machine must be one of %s, not '%s'", names, name);
}

static struct layout described_by(const struct layout_flags *flags)
{
    const char *own = flags->address_bits  ? "--address-bits"
                      : flags->page_size   ? "--page-size"
                      : flags->entry_bytes ? "--entry-bytes"
                      : flags->levels      ? "--levels"
                                           : NULL;

    if (own && flags->machine)
        fail("%s cannot go with --machine, which has its own: leave out one of them", own);
    if (!own)
        return machine_named(flags->machine ? flags->machine : machines[0].machine);
    return (struct layout){NULL, flags->address_bits ? flags->address_bits : USUAL_BITS,
                           flags->entry_bytes ? flags->entry_bytes : USUAL_ENTRY,
                           flags->page_size ? flags->page_size : USUAL_PAGE};
}

static void settle_pages(void)
{
    uint64_t last_address = low_bits(UINT64_MAX, layout.address_bits);

    if (layout.page_size < 2 || layout.page_size > last_address)
        fail("--page-size must be at least 2, and less than all the %s that %u bits can address, "
             "not %" PRIu64,
             power_size_text(layout.address_bits), layout.address_bits, layout.page_size);
    layout.pages = last_address / layout.page_size + 1;
    if (is_power_of_two(layout.page_size)) {
        layout.offset_bits = bits_in(layout.page_size - 1);
        layout.page_bits = layout.address_bits - layout.offset_bits;
    }
}

static void read_levels(const char *text)
{
    unsigned sum = 0;
    char *end;

    for (const char *at = text + strspn(text, " "); *at || !sum; at = end + strspn(end, " ,+")) {
        unsigned long bits = strtoul(at, &end, 10);

        if (!isdigit((unsigned char)*at) || !bits || bits > 63 || layout.level_count == MOST_LEVELS)
            fail("--levels needs the bits of each level's index, such as 10,10, not '%s'", text);
        sum += layout.levels[layout.level_count++] = bits;
    }
    if (sum != layout.page_bits)
        fail("--levels add up to %u bits, but a page's number has %u: an address has %u, and the "
             "offset takes %u of them",
             sum, layout.page_bits, layout.address_bits, layout.offset_bits);
}

static void fill_pages_with_tables(void)
{
    if (layout.page_size / layout.entry_bytes < 2)
        fail("--entry-bytes %u is too large for pages of %s: a table needs at least two entries",
             layout.entry_bytes, counted(layout.page_size, "byte"));

    unsigned bits = layout.filling_bits = bits_in(layout.page_size / layout.entry_bytes) - 1;
    layout.level_count = (layout.page_bits - 1) / bits + 1;
    layout.levels[0] = layout.page_bits - (layout.level_count - 1) * bits;
    for (unsigned level = 1; level < layout.level_count; level++)
        layout.levels[level] = bits;
}

static void settle_levels(const struct layout_flags *flags)
{
    if (!layout.page_bits && (flags->levels || flags->entry_bytes))
        fail("--page-size %" PRIu64 " is not a power of two, so an address has no bits for the "
             "levels of %s: correct it, or leave that out",
             layout.page_size, flags->levels ? "--levels" : "--entry-bytes");
    if (flags->levels)
        read_levels(flags->levels);
    else if (flags->entry_bytes || layout.machine)
        fill_pages_with_tables();
    else if (layout.page_bits)
        layout.levels[layout.level_count++] = layout.page_bits;
}

void layout_settle(const struct layout_flags *flags)
{
    layout = described_by(flags);
    settle_pages();
    settle_levels(flags);
    layout.tlb = flags->tlb;
    if (layout.tlb.sets > layout.pages)
        fail("--tlb has %u sets, but the machine has only %s", layout.tlb.sets,
             counted(layout.pages, "page"));
    layout.has_set_bits = layout.tlb.sets && is_power_of_two(layout.tlb.sets);
    layout.set_bits = layout.has_set_bits ? bits_in(layout.tlb.sets - 1) : 0;
}

/* ---- An address's fields ---- */

void check_address(const char *whose, uint64_t address)
{
    unsigned bits = layout.address_bits;

    if (!layout.is_sign_extended && bits_in(address) > bits)
        fail("%s has the address %" PRIu64 " (0x%" PRIx64 "), which needs %u bits, but an address "
             "has only %u",
             whose, address, address, bits_in(address), bits);
    if (layout.is_sign_extended && MIN(bits_in(address), bits_in(~address)) >= bits)
        fail("%s has the address 0x%" PRIx64
             ", which %s cannot use: its addresses have %u bits, so "
             "bits %u to 63 must all be the same",
             whose, address, layout.machine, bits, bits - 1);
}

uint64_t page_of(uint64_t address)
{
    return low_bits(address, layout.address_bits) / layout.page_size;
}

unsigned bits_below(unsigned level)
{
    unsigned bits = 0;

    while (++level < layout.level_count)
        bits += layout.levels[level];
    return bits;
}

uint64_t index_of(uint64_t page, unsigned level)
{
    return low_bits(page >> bits_below(level), layout.levels[level]);
}

/* ---- Telling of it ---- */

void layout_print(void)
{
    json_text("machine", layout.machine);
    json_number("address_bits", layout.address_bits);
    json_number("page_size", layout.page_size);
    json_number("entry_bytes", layout.entry_bytes);
    json_if_known("offset_bits", layout.page_bits, layout.offset_bits);
    json_if_known("page_bits", layout.page_bits, layout.page_bits);
    if (layout.page_bits) {
        json_array("levels");
        for (unsigned level = 0; level < layout.level_count; level++)
            json_number(NULL, layout.levels[level]);
        json_end();
    } else {
        json_null("levels");
    }
    json_if_known("tlb_set_bits", layout.has_set_bits, layout.set_bits);
    json_if_known("tlb_tag_bits", layout.has_set_bits && layout.page_bits,
                  layout.page_bits - layout.set_bits);
}

const char *layout_title(void)
{
    const char *parts[] = {
        text_of("addresses of %u bits", layout.address_bits),
        text_of("pages of %s", layout.page_bits ? power_size_text(layout.offset_bits)
                                                : counted(layout.page_size, "byte")),
        text_of("page-table entries of %s", counted(layout.entry_bytes, "byte")),
        layout.tlb.ways ? text_of("a TLB of %s", tlb_size_text(layout.tlb)) : NULL};

    return text_of("%s with %s", layout.machine ? layout.machine : "A machine",
                   listed(parts, LENGTH(parts) - !layout.tlb.ways));
}

static void show_levels(void)
{
    const char *sum = "";

    for (unsigned level = 0; level < layout.level_count; level++)
        sum = joined(sum, " + ", decimal(layout.levels[level]));
    if (layout.filling_bits)
        part_say(
            "A page holds %s / %u = %s entries, so a table that fits in a page has an index of "
            "at most %s.",
            with_commas(layout.page_size), layout.entry_bytes,
            with_commas(layout.page_size / layout.entry_bytes),
            counted(layout.filling_bits, "bit"));
    if (layout.level_count == 1)
        part_say("The table has one level, whose index is the page's number.");
    else
        part_say("The page's number is cut into the indexes of %u levels, from the top: %s = %u "
                 "bits.",
                 layout.level_count, sum, layout.page_bits);
}

static void show_sets(void)
{
    struct tlb_shape tlb = layout.tlb;

    if (tlb.sets == 1)
        part_say("The TLB has one set, so a tag is the whole of a page's number.");
    else if (layout.has_set_bits && layout.page_bits)
        part_say(
            "The TLB has %u / %u = %u sets, so the set takes the lowest %s of a page's number. "
            "The other %u - %u = %u are its tag.",
            tlb.sets * tlb.ways, tlb.ways, tlb.sets, counted(layout.set_bits, "bit"),
            layout.page_bits, layout.set_bits, layout.page_bits - layout.set_bits);
    else
        part_say("The TLB has %u / %u = %u sets. A page's number divided by that is its tag, and "
                 "the remainder is its set.",
                 tlb.sets * tlb.ways, tlb.ways, tlb.sets);
}

void layout_show(void)
{
    part_begin("The fields of an address");
    if (layout.page_bits) {
        part_say(
            "A page has %s = 2^%u bytes, so the offset has %s. The page's number has the other "
            "%u - %u = %u.",
            with_commas(layout.page_size), layout.offset_bits, counted(layout.offset_bits, "bit"),
            layout.address_bits, layout.offset_bits, layout.page_bits);
        show_levels();
    } else {
        part_say("%s is not a power of two, so an address cannot be cut into bits. An address "
                 "divided by it is the page's number, and the remainder is the offset.",
                 with_commas(layout.page_size));
    }
    if (layout.is_sign_extended)
        part_say("Bits %u to 63 of an address only repeat bit %u, and are left out here.",
                 layout.address_bits, layout.address_bits - 1);
    if (layout.tlb.ways)
        show_sets();

    if (layout.page_bits) {
        part_ask_count("Bits in the offset", layout.offset_bits);
        part_ask_count("Bits in a page's number", layout.page_bits);
    }
    if (layout.filling_bits)
        part_ask_count("Levels, if each table fits in a page", layout.level_count);
    if (layout.page_bits && layout.has_set_bits)
        part_ask_count("Bits in a TLB tag", layout.page_bits - layout.set_bits);
    part_end();
}
