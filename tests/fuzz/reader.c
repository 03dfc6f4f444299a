/* libFuzzer's way into the reader. Whatever the bytes are, it must either hand over well-formed
 * steps or refuse in one printable line. */
#include <assert.h>
#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include "tools/reader/reader.h"

/* The first byte's upper bits give --base, and say whether the policy goes by last use. */
#define KIND(byte)   ((byte)&0x1f)
#define FLAGS_FOLLOW 1 /* as the first byte: the next two stand for the command line */
#define FLAG_BYTES   3
#define REPEATED     0xff /* as the second of them: the rest repeats until the window must slide */

#define START_FOLLOWS 2     /* as the first byte: the same, and then a start, up to a zero byte */
#define TLB_FOLLOWS   3     /* the same, and then what a TLB holds, up to another */
#define MOST_MADE     20000 /* by ranges and repetitions, or a slow input would look like a hang */

#define MOST_SETS 4

static jmp_buf refused;
static uint32_t pages_seen;
static uint64_t references_seen;

static size_t count_controls(const char *text)
{
    size_t count = 0;

    for (; *text; text++)
        count += (unsigned char)*text < ' ';
    return count;
}

/* The input must never add a tab, a line break or an escape to a message. */
static void check_message(const char *pattern, va_list arguments)
{
    char message[1000];

    vsnprintf(message, sizeof message, pattern, arguments);
    assert(count_controls(message) == count_controls(pattern));
}

void result_print(const char *pattern, ...)
{
    va_list arguments;

    va_start(arguments, pattern);
    check_message(pattern, arguments);
    va_end(arguments);
}

void fail(const char *pattern, ...)
{
    va_list arguments;

    va_start(arguments, pattern);
    check_message(pattern, arguments);
    va_end(arguments);
    longjmp(refused, 1);
}

void show_progress(uint64_t references, double share_done)
{
    assert(references == references_seen && share_done <= 1);
}

/* Only a start and our own trace can name a page in a line that is not a step. */
static bool names_other_pages(void)
{
    return recorded_run.version || input_start() || input_tlb.count;
}

/* The kernel relies on all this. */
static void check_start(const struct start *start, uint32_t frames)
{
    assert(start->pages <= start->length && start->length <= frames && start->hand < frames);
    for (uint32_t i = 0; i < start->length; i++) {
        const struct start_frame *entry = &start->frames[i];

        assert(entry->number < frames && (entry->page != NO_PAGE) == (i < start->pages));
        for (const struct start_frame *other = start->frames; other < entry && i < 100; other++)
            assert(
                other->number != entry->number &&
                (i >= start->pages || (other->page != entry->page && other->used != entry->used)));
        if (i < start->pages)
            assert(entry->page < page_count() && entry->used < start->pages &&
                   entry->loaded <= entry->last_use && entry->last_use <= start->now);
    }
}

/* The model relies on this. */
static void check_tlb(const struct start_input *start)
{
    unsigned ways_used[MOST_SETS] = {0};
    uint64_t frame;

    for (size_t i = 0; i < input_tlb.count; i++) {
        const struct tlb_row *row = &input_tlb.rows[i];

        assert(row->page < page_count());
        assert(++ways_used[tlb_set_of(start->tlb, page_for_tlb(row->page).number)] <=
               start->tlb.ways);
        assert(start_frame_of(row->page, &frame) ? !input_tlb.has_frames || frame == row->frame
                                                 : start->looks_only);
        for (const struct tlb_row *other = input_tlb.rows; other < row; other++)
            assert(other->page != row->page);
    }
}

static void check_steps(const step_t *steps, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (STEP_KIND(steps[i]) == STEP_TICK)
            continue;
        assert(STEP_PAGE(steps[i]) < (names_other_pages() ? page_count() : pages_seen + 1));
        pages_seen = MAX(pages_seen, STEP_PAGE(steps[i]) + 1);
        references_seen += is_reference(steps[i]);
    }
}

static void apply_flags(struct input *input, const uint8_t flags[FLAG_BYTES])
{
    static const char *const formats[16] = {"string", "pages", "csv", "lackey",    "pin",
                                            "rw",     "ls",    "din", "faultline", "digits"};
    static const char *const columns[LENGTH(formats)] = {
        [10] = "pid,page", "op,address,pid", "page,count,_,_", "_,address,op,count"};
    static const uint64_t page_sizes[4] = {0, 1, 100, 4096};
    static const unsigned bases[4] = {0, 2, 10, 16};
    uint8_t format = flags[1], numbers = flags[2];

    input->base = bases[flags[0] >> 6];
    input->format = formats[format % LENGTH(formats)];
    input->columns = columns[format % LENGTH(formats)];
    input->skip = format >> 7;
    input->addresses_wanted = numbers & 1;
    input->page_size = page_sizes[format / LENGTH(formats) % LENGTH(page_sizes)];
    input->tick_given = numbers & 1;
    input->tick = numbers >> 1 & 3;
    input->most_pages = numbers == 8 ? 3 : MOST_MADE;
}

/* Returns how many bytes it took. */
static size_t take_start(struct start_input *start, uint8_t numbers, const uint8_t *data,
                         size_t size)
{
    size_t length = strnlen((const char *)data, size);

    *start = (struct start_input){.stream = length ? fmemopen((void *)data, length, "r") : NULL,
                                  .name = "start",
                                  .frames = numbers & 0x10 ? 4 : 200,
                                  .hand_given = numbers & 0x20,
                                  .hand = 5};
    if (numbers & 0x40)
        *start = (struct start_input){start->stream, start->name, .window = 3, .frames = 3};
    else if ((start->now_given = numbers & 0x80))
        start->now = 100;
    return MIN(length + 1, size);
}

/* The same. Such a start has no window, hand or time. */
static size_t take_tlb(struct start_input *start, uint8_t numbers, const uint8_t *data, size_t size)
{
    size_t length = strnlen((const char *)data, size);

    *start = (struct start_input){start->stream,
                                  start->name,
                                  .frames = 200,
                                  .tlb = {1 + (numbers >> 4 & 3), numbers & 0x40 ? 4 : 2},
                                  .tlb_stream = length ? fmemopen((void *)data, length, "r") : NULL,
                                  .tlb_name = "tlb",
                                  .looks_only = numbers & 0x80};
    return MIN(length + 1, size);
}

static void read_and_check(const struct input *input)
{
    pages_seen = references_seen = 0;
    if (setjmp(refused))
        return;

    uint64_t references = read_input(input, check_steps);
    assert(references > 0 && references == references_seen);
    assert(names_other_pages() || page_count() == pages_seen);
    page_report_name(pages_seen - 1);
    if (input_start() && !input->start.looks_only)
        check_start(input_start(), input->start.frames);
    check_tlb(&input->start);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static uint8_t repeated[140000];
    struct input input = {
        .name = "input", .most_pages = MOST_PAGES, .most_expanded = MOST_MADE, .start.frames = 3};

    if (size > FLAG_BYTES && (KIND(data[0]) == START_FOLLOWS || KIND(data[0]) == TLB_FOLLOWS)) {
        size_t taken =
            FLAG_BYTES + take_start(&input.start, data[2], data + FLAG_BYTES, size - FLAG_BYTES);

        if (KIND(data[0]) == TLB_FOLLOWS)
            taken += take_tlb(&input.start, data[2], data + taken, size - taken);
        apply_flags(&input, data);
        data += taken;
        size -= taken;
    } else if (size > FLAG_BYTES && KIND(data[0]) == FLAGS_FOLLOW) {
        bool repeat = data[2] == REPEATED;

        apply_flags(&input, data);
        data += FLAG_BYTES;
        size -= FLAG_BYTES;
        if (repeat) {
            for (size_t at = 0; at < sizeof repeated; at += size)
                memcpy(repeated + at, data, MIN(size, sizeof repeated - at));
            data = repeated;
            size = sizeof repeated;
        }
    }
    input.stream = fmemopen((void *)data, size, "r");
    if (input.stream) {
        read_and_check(&input);
        fclose(input.stream);
    }
    if (input.start.stream)
        fclose(input.start.stream);
    if (input.start.tlb_stream)
        fclose(input.start.tlb_stream);
    return 0;
}
