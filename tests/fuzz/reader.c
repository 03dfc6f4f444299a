/* libFuzzer's way into the reader. Whatever the bytes are, it must either hand over well-formed
 * steps or refuse in one printable line. */
#include <assert.h>
#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include "tools/reader/reader.h"

#define FLAGS_FOLLOW 1 /* as the first byte: the next two stand for the command line */
#define FLAG_BYTES   3
#define REPEATED     0xff /* as the second of them: the rest repeats until the window must slide */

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

static void check_steps(const step_t *steps, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (STEP_KIND(steps[i]) == STEP_TICK)
            continue;
        /* Only our own trace can name a page in a line that is not a step. */
        assert(STEP_PAGE(steps[i]) < (recorded_run.version ? page_count() : pages_seen + 1));
        pages_seen = MAX(pages_seen, STEP_PAGE(steps[i]) + 1);
        references_seen += is_reference(steps[i]);
    }
}

static void apply_flags(struct input *input, uint8_t format, uint8_t numbers)
{
    static const char *const formats[16] = {"string", "pages", "csv", "lackey",   "pin",
                                            "rw",     "ls",    "din", "faultline"};
    static const uint64_t page_sizes[4] = {0, 1, 100, 4096};

    input->format = formats[format % LENGTH(formats)];
    input->page_size = page_sizes[format / LENGTH(formats) % LENGTH(page_sizes)];
    input->tick_given = numbers & 1;
    input->tick = numbers >> 1 & 3;
    input->most_pages = numbers == 8 ? 3 : MOST_PAGES;
}

static void read_and_check(const struct input *input)
{
    pages_seen = references_seen = 0;
    if (setjmp(refused))
        return;

    uint64_t references = read_input(input, check_steps);
    assert(references > 0 && references == references_seen);
    assert(recorded_run.version || page_count() == pages_seen);
    page_report_name(pages_seen - 1);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static uint8_t repeated[140000];
    struct input input = {.name = "input", .most_pages = MOST_PAGES};

    if (size > FLAG_BYTES && data[0] == FLAGS_FOLLOW) {
        bool repeat = data[2] == REPEATED;

        apply_flags(&input, data[1], data[2]);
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
    return 0;
}
