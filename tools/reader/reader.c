/* Reads the start and then the input, and reports how it read them. */
#include "tools/reader/reader.h"

#include <inttypes.h>

#include "tools/reader/base.h"
#include "tools/reader/doubts.h"
#include "tools/reader/format.h"
#include "tools/reader/pages.h"
#include "tools/reader/source.h"
#include "tools/reader/start.h"

static step_taker *taker;

static void take_input_steps(const step_t *steps, size_t count)
{
    start_see_steps(steps, count);
    taker(steps, count);
    show_progress(reading.references, source_share_read());
}

static void report_comments(void)
{
    if (text.comments)
        result_print("note\tpassed over %" PRIu64 " comment%s\n", text.comments,
                     text.comments == 1 ? "" : "s");
}

static void report(void)
{
    const struct format *format = reading.format;
    bool has_bare = format->parse || reading.base != 10 || doubts_saw(DECIMAL);
    uint64_t merged_size = (uint64_t)TRACE_PAGE_SIZE << recorded_run.merged_bits;

    result_print("input\t%s\t%s", format->name, format->description);
    if (reading.page_size > 1)
        result_print(", with %s%saddresses in pages of %" PRIu64 " bytes",
                     has_bare ? base_name(reading.base) : "", has_bare ? " " : "",
                     reading.page_size);
    else if (reading.base != 10)
        result_print(", in %s", base_name(reading.base));
    if (merged_size > TRACE_PAGE_SIZE)
        result_print(", merged into pages of %" PRIu64 " bytes", merged_size);
    if (process_count() > 1)
        result_print(", of %u processes", process_count());
    result_print("\n");
    if (reading.end_mark.line)
        note_excerpt(reading.end_mark, "was taken as the end of the list");
    report_comments();
    if (reading.page_size > 1)
        result_print("bytes\t%" PRIu64 "\t%d\n", reading.page_size,
                     reading.base != 10 || reading.saw_other_base ? 16 : 10);
    if (merged_size > TRACE_PAGE_SIZE)
        result_print("merged\t%" PRIu64 "\n", merged_size);
    if (recorded_run.watch)
        result_print("watch\t%" PRIu64 "\n", recorded_run.watch);
    result_print("ticks\t%" PRIu64 "\t%" PRIu64 "\n", reading.tick_every, reading.marked_ticks);
    result_print("pages\t%u\t%u\n", page_count() - start_pages_unused(), page_count());
}

static void open_text(FILE *stream, const char *name, step_taker *take)
{
    emit_open(take);
    source_open(stream, name);
    text_open();
    doubts_open();
    base_open();
}

static void close_text(void)
{
    doubts_settle();
    hand_over();
    source_close();
}

static bool tables_are_hex;

static void open_start(const struct input *input, bool of_tlb)
{
    const struct start_input *start = &input->start;

    /* Its numbers are pages even where the input's are addresses. */
    reading = (struct reading){.page_size = input->page_size > 0,
                               .base = 10,
                               .given_base = input->base,
                               .tables_are_hex = tables_are_hex,
                               .most_expanded = MOST_START_ROWS,
                               .tick_given = true};
    if (of_tlb)
        open_text(start->tlb_stream, start->tlb_name, start_tlb_take_steps);
    else
        open_text(start->stream, start->name, start_take_steps);
    text.of_start = true;
    text.of_tlb = of_tlb;
}

static bool shows_hex(const struct input *input, bool of_tlb)
{
    FILE *stream = of_tlb ? input->start.tlb_stream : input->start.stream;

    if (!stream)
        return false;
    open_start(input, of_tlb);

    bool shows = start_shows_hex();
    rewind(stream);
    return shows;
}

static void read_start(const struct input *input, bool of_tlb)
{
    open_start(input, of_tlb);
    start_read();
    close_text();
    report_comments();
}

uint32_t read_start_alone(const struct input *input)
{
    const struct start_input *start = &input->start;

    recorded_run = (struct recorded_run){0};
    pages_open(input->most_pages);
    start_open(start);
    tables_are_hex = start->tlb_stream && input->page_size &&
                     (shows_hex(input, false) || shows_hex(input, true));
    if (start->stream) {
        read_start(input, false);
        start_check();
    }
    start_tlb_open(start);
    current_process = 0;
    if (start->tlb_stream) {
        read_start(input, true);
        start_tlb_finish();
    }
    return start_settle_frames();
}

static void skip_lines(uint64_t count)
{
    while (text.line <= count && text_more())
        text_leave_line(text.at);
    if (count > 0 && !text_find_content())
        fail("%s has no references after the lines that --skip passes over", source_name());
    if (count > 0)
        result_print("note\tpassed over %" PRIu64 " line%s, as --skip says\n", count,
                     count == 1 ? "" : "s");
}

uint64_t read_input(const struct input *input, step_taker *take)
{
    uint32_t frames = read_start_alone(input);

    start_finish();
    if (input->tick)
        result_print("given\ttick\n");

    reading = (struct reading){.format_given = input->format || input->columns,
                               .page_size = input->page_size,
                               .base = 10,
                               .given_base = input->base,
                               .start_is_hex = start_is_hex() || tables_are_hex,
                               .frames = frames,
                               .columns = input->columns,
                               .most_expanded = input->most_expanded,
                               .tick_given = input->tick_given,
                               .tick_every = input->tick_given ? input->tick : TRACE_TICK,
                               .wants_details = input->wants_details && !input_start(),
                               .addresses_wanted = input->addresses_wanted};
    taker = take;
    open_text(input->stream, input->name ? input->name : "the string", take_input_steps);
    skip_lines(input->skip);

    reading.format = detect_format(input->format);
    reading.format->read();
    if (reading.references == 0)
        fail("%s is empty: it has no references. A string looks like 7 0 1 2", source_name());
    start_check_against_input();
    start_tlb_check_against_input();
    close_text();
    report();
    return reading.references;
}
