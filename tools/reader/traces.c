/* The traces that courses and tools hand out, with one address on each line. */
#include <string.h>

#include "tools/reader/base.h"
#include "tools/reader/format.h"
#include "tools/reader/row.h"

/* ---- Fields. Each takes the gap after it, too. ---- */

/* Any address but the usual kind: one with a closing h, or in another base. */
static __attribute__((noinline)) bool take_unusual_address(const char *at, uint64_t *address)
{
    return numeral_value(numeral_of(word_at(at), reading.given_base ? reading.given_base : 16),
                         address);
}

static inline bool address_field(const char **at, struct access *access)
{
    const char *start = *at;

    if (reading.given_base || !take_hex(at, &access->address) || is_word_character(**at)) {
        uint64_t address;

        if (!take_unusual_address(start, &address))
            return false;
        access->address = address;
        *at = start + word_at(start).length;
    }
    access->spelling = (struct word){start, *at - start};
    *at = after_gap(*at);
    return true;
}

static inline bool operation_field(const char **at, struct access *access)
{
    if (!take_operation(at, &access->write))
        return false;
    *at = after_gap(*at);
    return true;
}

/* One character, of `reads` or of `writes`. */
static bool code_field(const char **at, const char *reads, const char *writes, bool *write)
{
    *write = strchr(writes, **at);
    if ((!*write && !strchr(reads, **at)) || is_word_character((*at)[1]))
        return false;
    *at = after_gap(*at + 1);
    return true;
}

/* A size or a count of instructions, of no use to a pager. Never fails, since it may be absent. */
static inline bool spare_field(const char **at, struct word *spare)
{
    const char *start = *at;

    while (is_digit(**at))
        ++*at;
    *spare = (struct word){start, *at - start};
    return true;
}

/* ---- Traces of addresses ---- */

static bool parse_rw(const char **at, struct access *access)
{
    return address_field(at, access) && operation_field(at, access) &&
           spare_field(at, &access->spare);
}

static bool parse_ls(const char **at, struct access *access)
{
    return operation_field(at, access) && address_field(at, access) &&
           spare_field(at, &access->spare);
}

/* I is an instruction fetch. M modifies: one instruction that loads and stores. */
static bool parse_lackey(const char **at, struct access *access)
{
    if (!code_field(at, "IL", "SM", &access->write) || !address_field(at, access))
        return false;
    access->spare.length = 0; /* a size that follows a comma can be nothing else */
    return access->spelling.at[access->spelling.length] != ',' ||
           spare_field(at, &(struct word){0});
}

/* The instruction's own address comes first. Some versions add the size and the value. */
static bool parse_pin(const char **at, struct access *access)
{
    uint64_t unused;

    access->spare = has_hex_prefix(*at) ? (struct word){0} : word_at(*at);
    if (!take_hex(at, &unused) || **at != ':')
        return false;
    *at = after_blanks(*at + 1);
    if (!operation_field(at, access) || !address_field(at, access))
        return false;
    while (take_hex(at, &unused))
        *at = after_blanks(*at);
    return true;
}

/* 0 reads, 1 writes and 2 fetches an instruction. Words after the fields are a remark. */
static bool parse_din(const char **at, struct access *access)
{
    if (!code_field(at, "02", "1", &access->write) || !address_field(at, access))
        return false;
    spare_field(at, &access->spare);

    struct word remark = word_at(after_blanks(*at));
    if (!reading.format_given && word_is_one_of(remark, READ_WORDS " " WRITE_WORDS) &&
        ends_line(remark.at + remark.length))
        return false; /* that is the operation, so the first column is something else */
    if (is_letter(*remark.at))
        *at = line_end(*at);
    return true;
}

/* No size is 0, but many a process is. */
static __attribute__((noinline)) void see_spare(struct word spare, bool first)
{
    const struct format *format = reading.format;
    bool is_rw = format == &rw_format;
    const char *columns = is_rw                   ? "address,op,pid"
                          : format == &pin_format ? "pid,op,address"
                                                  : "op,address,pid";

    if ((is_rw || format == &ls_format) && !reading.format_given && word_made_of(spare, "0"))
        refuse(spare.at,
               "cannot be a size: give --columns %s if the third column is a process, or "
               "--format %s to pass it over",
               columns, format->name);
    if (first)
        note_word(spare,
                  "is in a column that was passed over: if it is a process, give --columns %s%s",
                  columns, unnamed_columns(3, words_on(text.at)));
}

static void read_lines(line_parser *parse)
{
    bool noted = false;

    while (text_find_content()) {
        const char *at = after_blanks(text.at);
        struct access access;

        if (!parse(&at, &access))
            refuse_line(at);
        if (access.spare.length > 0 && (!noted || *access.spare.at == '0')) {
            see_spare(access.spare, !noted);
            noted = true;
        }
        emit_address(access.address, access.write);
        finish_line(at);
    }
}

static void survey_addresses(void)
{
    struct base_clues clues = {0};
    struct access access;

    if (!reading.page_size)
        reading.page_size = TRACE_PAGE_SIZE;
    for (const char *line = text.at; line; line = line_after(line))
        if (reading.format->parse(&(const char *){after_blanks(line)}, &access))
            base_see(&clues, access.spelling);
    reading.base = base_choose_for_trace(&clues);
    if (reading.format == &din_format && !reading.format_given)
        result_print(
            "note\ttook the first column as Dinero does, where 1 writes, and 0 and 2 read: "
            "if it is a process, give --columns pid,address%s\n",
            unnamed_columns(2, words_on(text.at)));
}

/* The commonest long traces get a loop of their own, with the parser compiled into it. */
static __attribute__((flatten)) void read_addresses(void)
{
    survey_addresses();
    if (reading.format == &ls_format)
        read_lines(parse_ls);
    else if (reading.format == &rw_format)
        read_lines(parse_rw);
    else
        read_lines(reading.format->parse);
}

const struct format rw_format = {"rw", "a trace of 'address R|W' lines", read_addresses, parse_rw,
                                 "0041f7a0 R"};
const struct format ls_format = {"ls", "a trace of 'l|s address' lines", read_addresses, parse_ls,
                                 "l 0x1fffff50"};
const struct format lackey_format = {"lackey", "a trace from valgrind's lackey", read_addresses,
                                     parse_lackey, "S 1ffefffd48,8"};
const struct format pin_format = {"pin", "a trace from Pin's pinatrace", read_addresses, parse_pin,
                                  "0x40001ee0: R 0xbfffe798"};
const struct format din_format = {"din", "a trace in Dinero's din format", read_addresses,
                                  parse_din, "2 70f60890"};
