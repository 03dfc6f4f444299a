/* translate [--machine NAME | --address-bits N --page-size N --entry-bytes N --levels A,B]
 *           [--mapped START:SIZE,...] [the reader's flags]
 *
 * Looks addresses up on a machine that a question describes, and prints JSON. It changes nothing,
 * so each address meets the same tables. The web page has it as WebAssembly.
 *
 *   addresses.c   an address's way through the TLB and the levels
 *   cost.c        how large the tables are
 *   layout.c      how an address is cut into fields
 *   working.c     how all three show their working */
#include <stdlib.h>
#include <string.h>

#include "tools/explain/units.h"
#include "tools/sim/command.h"
#include "tools/sim/json.h"
#include "tools/translate/addresses.h"
#include "tools/translate/cost.h"

#define MOST_ADDRESSES 100000

static struct input input = {.most_pages = MOST_PAGES,
                             .most_expanded = MOST_ADDRESSES,
                             .addresses_wanted = MOST_ADDRESSES,
                             .tick_given = true,
                             .start.looks_only = true};
static struct layout_flags flags;
static LIST(const char *) mapped, notes;

static void read_flags(char **arguments)
{
    const char *value;

    while (*++arguments) {
        if ((value = flag_value(&arguments, "--machine")))
            flags.machine = value;
        else if ((value = flag_value(&arguments, "--address-bits")))
            flags.address_bits = flag_number("--address-bits", value, 2, 64);
        else if ((value = flag_value(&arguments, "--entry-bytes")))
            flags.entry_bytes = flag_number("--entry-bytes", value, 1, 1024);
        else if ((value = flag_value(&arguments, "--levels")))
            flags.levels = value;
        else if ((value = flag_value(&arguments, "--mapped")))
            append(mapped, value);
        else if (!input_flag(&input, &arguments))
            fail("%s is not a flag of translate", *arguments);
    }
    flags.page_size = input.page_size;
    flags.tlb = input.start.tlb;
}

static void count_steps(const step_t *steps, size_t count)
{
    static size_t references;

    for (size_t i = 0; i < count; i++)
        references += is_reference(steps[i]);
    if (references > MOST_ADDRESSES)
        fail("%s passes the limit of %s addresses", input.name, with_commas(MOST_ADDRESSES));
}

static bool has_keyword(const char *line, const char *keyword)
{
    return strncmp(line, keyword, strlen(keyword)) == 0 && line[strlen(keyword)] == '\t';
}

/* The reader tells of the addresses in lines of text, which reader.h describes. */
static void read_question(void)
{
    char *lines;
    size_t length;

    input.page_size = layout.page_size;
    input.name = input.name ? input.name : "the input";
    if (!(results = open_memstream(&lines, &length)))
        fail("this computer ran out of memory");
    if (input.stream)
        read_input(&input, count_steps);
    else
        read_start_alone(&input);
    if (fclose(results))
        fail("this computer ran out of memory");
    results = NULL;
    if (recorded_run.version)
        fail("%s holds pages, not addresses", input.name);

    for (char *line = strtok(lines, "\n"); line; line = strtok(NULL, "\n")) {
        const char *fields = line + strcspn(line, "\t");

        if (has_keyword(line, "at"))
            append(addresses, strtoull(fields, NULL, 10));
        else if (has_keyword(line, "note"))
            append(notes, fields + 1);
        else if (has_keyword(line, "bytes"))
            shows_hex = strcmp(fields + 1 + strcspn(fields + 1, "\t"), "\t16") == 0;
    }
}

int main(int count, char **arguments)
{
    if (count > 0)
        read_flags(arguments);
    layout_settle(&flags);
    read_question();
    addresses_check(&input.start);
    for_each (address, addresses)
        cost_use_page(page_of(*address));
    for_each (ranges, mapped)
        cost_use_ranges(*ranges, input.base ? input.base : 10);
    cost_settle();

    json_object(NULL);
    json_array("notes");
    for_each (note, notes)
        json_text(NULL, *note);
    json_end();
    json_object("layout");
    layout_print();
    cost_print();
    json_end();
    addresses_print();
    json_text("title", layout_title());
    json_array("working");
    layout_show();
    addresses_show();
    cost_show();
    json_end();
    json_end();
    return finish();
}
