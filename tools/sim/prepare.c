/* Turns any input into the files that the kernel reads, which lib/faultline.h describes. */
#include <inttypes.h>
#include <string.h>

#include "tools/sim/command.h"
#include "tools/sim/recording.h"

static struct recording recording;
static uint32_t *own_numbers; /* by step */

/* They are noted as the input is read, because a page's number changes if its program moves it. */
static void keep_own_numbers(const step_t *steps, size_t count)
{
    static size_t room, kept;

    own_numbers = grow(own_numbers, &room, kept + count, sizeof *own_numbers);
    for (size_t i = 0; i < count; i++)
        own_numbers[kept++] = is_reference(steps[i]) ? page_own_number(STEP_PAGE(steps[i])) : 0;
}

static uint64_t most_references;

static void refuse_past_the_limit(const step_t *steps, size_t count)
{
    static uint64_t references;

    for (size_t i = 0; i < count; i++)
        references += is_reference(steps[i]);
    if (references > most_references)
        fail("the input passes the limit of %" PRIu64 " references here: use a shorter one",
             most_references);
}

static void put_word(FILE *file, uint32_t word)
{
    for (unsigned shift = 0; shift < 32; shift += 8)
        putc_unlocked((int)(word >> shift & 0xff), file);
}

static void put_long(FILE *file, uint64_t number)
{
    put_word(file, number);
    put_word(file, number >> 32);
}

static void put_string(FILE *file)
{
    put_word(file, page_count());
    for (size_t i = 0; i < recording.step_count; i++)
        put_word(file, recording.steps[i]);
}

static void put_numbers(FILE *file)
{
    for (uint32_t page = 0; page < page_count(); page++)
        put_long(file, page_distinct_number(page));
}

static void put_tlb(FILE *file)
{
    for (size_t i = 0; i < page_count() + input_tlb.count; i++) {
        struct tlb_page page =
            page_for_tlb(i < page_count() ? i : input_tlb.rows[i - page_count()].page);

        put_long(file, page.number);
        put_word(file, page.name);
        put_word(file, page.process);
    }
}

static void put_entries(FILE *file, bool by_own_number)
{
    const uint32_t *next_use = recording.next_use;

    for (size_t i = 0; i < recording.step_count; i++) {
        if (is_reference(recording.steps[i])) {
            put_word(file, by_own_number ? own_numbers[i] : STEP_PAGE(recording.steps[i]));
            put_word(file, *next_use++);
        }
    }
}

static void put_future(FILE *file)
{
    const struct start *start = input_start();

    for (unsigned i = 0; start && i < start->pages; i++) {
        uint32_t page = start->frames[start->frames[i].used].page;

        put_word(file, page);
        put_word(file, recording.first_use[page]);
    }
    put_entries(file, false);
}

static void put_program_future(FILE *file)
{
    put_entries(file, true);
}

static void put_start(FILE *file)
{
    const struct start *start = input_start();
    const uint32_t *end = (const uint32_t *)&start->frames[start->length];

    for (const uint32_t *word = (const uint32_t *)start; word < end; word++)
        put_word(file, *word);
}

static void write_file(const char *path, void (*put)(FILE *))
{
    if (!path)
        return;

    FILE *file = fopen(path, "wb");
    if (file)
        put(file);
    if (!file || ferror(file) || fclose(file))
        fail_to_write(path);
}

int main(int count, char **arguments)
{
    struct input input = {.most_expanded = MOST_EXPANDED_KEPT};
    const char *string = NULL, *future = NULL, *program_future = NULL, *start = NULL;
    const char *numbers = NULL, *tlb = NULL, *value;

    while (count > 0 && *++arguments) {
        if ((value = flag_value(&arguments, "--string")))
            string = value;
        else if ((value = flag_value(&arguments, "--numbers")))
            numbers = value;
        else if ((value = flag_value(&arguments, "--tlb-pages")))
            tlb = value;
        else if ((value = flag_value(&arguments, "--future")))
            future = value;
        else if ((value = flag_value(&arguments, "--program-future")))
            program_future = value;
        else if ((value = flag_value(&arguments, "--state")))
            start = value;
        else if ((value = flag_value(&arguments, "--frames")))
            input.start.frames = flag_number("--frames", value, 1, MOST_PAGES);
        else if ((value = flag_value(&arguments, "--most")))
            input.most_expanded = most_references = flag_number("--most", value, 1, UINT32_MAX);
        else if (!input_flag(&input, &arguments))
            fail("%s is not a flag of prepare", *arguments);
    }
    input.most_pages = string ? STRING_MOST_PAGES : MOST_PAGES;
    if (!input.stream && input.start.stream) {
        read_start_alone(&input);
        return finish();
    }
    if (!input.stream)
        fail("usage: prepare [--string OUT] [--numbers OUT] [--future OUT] [--state OUT] "
             "[--tlb-pages OUT] [--frames N] [--program-future OUT | --most "
             "REFERENCES] " INPUT_USAGE);

    step_taker *also = most_references ? refuse_past_the_limit : NULL;
    recording = record_input(&input, program_future ? keep_own_numbers : also);
    write_file(string, put_string);
    write_file(numbers, put_numbers);
    write_file(input.start.tlb.ways ? tlb : NULL, put_tlb);
    write_file(future, put_future);
    write_file(program_future, put_program_future);
    write_file(input_start() ? start : NULL, put_start);
    for (uint32_t page = 0; page < page_count(); page++)
        page_report_name(page);
    result_print("count\treferences\t%u\n", recording.references);
    return finish();
}
