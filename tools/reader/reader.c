/* Runs a format over the input, puts in the ticks, and hands the steps over in batches. */
#include "tools/reader/reader.h"

#include <inttypes.h>

#include "tools/reader/doubts.h"
#include "tools/reader/format.h"
#include "tools/reader/pages.h"
#include "tools/reader/source.h"

struct reading reading;
struct recorded_run recorded_run;

static step_taker *taker;
static step_t batch[4096];
static size_t batched;
static bool tick_given, wants_details;
static uint64_t tick_every, since_tick, marked_ticks;

/* Out of line, so that emitting a step saves no registers. */
static __attribute__((noinline)) void hand_over(void)
{
    taker(batch, batched);
    batched = 0;
    show_progress(reading.references, source_share_read());
}

static inline void emit(uint32_t page, enum step_kind kind)
{
    if (batched == LENGTH(batch))
        hand_over();
    batch[batched++] = STEP_RECORD(page, kind);
}

void set_default_tick(uint64_t every)
{
    if (!tick_given)
        tick_every = every;
}

inline void emit_reference(uint32_t page, bool write)
{
    emit(page, write ? STEP_WRITE : STEP_READ);
    reading.references++;
    if (++since_tick == tick_every) {
        since_tick = 0;
        emit(0, STEP_TICK);
    }
}

void emit_address(uint64_t address, bool write)
{
    /* The usual size is a case of its own, because dividing by a constant is much quicker. */
    uint64_t number = reading.page_size == TRACE_PAGE_SIZE ? address / TRACE_PAGE_SIZE
                                                           : address / MAX(reading.page_size, 1);

    emit_reference(page_numbered(number), write);
}

void emit_tick(void)
{
    if (!tick_given && tick_every)
        refuse(text.at, "is the first tick, and comes too late to turn off those that are put in "
                        "by default: give --tick 0");
    marked_ticks++;
    emit(0, STEP_TICK);
}

void emit_detail(enum detail detail, uint32_t number)
{
    if (wants_details)
        emit(number * DETAILS + detail, STEP_TICK);
}

void emit_idle_tick(void)
{
    marked_ticks++;
    emit(wants_details ? DETAIL_IDLE_TICK : DETAIL_NONE, STEP_TICK);
}

void emit_free(uint32_t page)
{
    emit(page, STEP_FREE);
}

void emit_move(uint32_t page, uint32_t to)
{
    hand_over(); /* while page_own_number still gives the numbers that those steps used */
    pages_exchange_numbers(page, to);
}

static void report(void)
{
    const struct format *format = reading.format;

    result_print("input\t%s\t%s", format->name, format->description);
    if (reading.page_size > 1)
        result_print(", with %saddresses in pages of %" PRIu64 " bytes",
                     reading.bare_hex      ? "hexadecimal "
                     : doubts_saw(DECIMAL) ? "decimal "
                                           : "",
                     reading.page_size);
    else if (reading.bare_hex)
        result_print(", in hexadecimal");
    result_print("\n");
    if (text.comments)
        result_print("note\tpassed over %" PRIu64 " comment%s\n", text.comments,
                     text.comments == 1 ? "" : "s");
    result_print("ticks\t%" PRIu64 "\t%" PRIu64 "\n", tick_every, marked_ticks);
    result_print("pages\t%u\n", page_count());
}

uint64_t read_input(const struct input *input, step_taker *take)
{
    taker = take;
    tick_given = input->tick_given;
    wants_details = input->wants_details;
    recorded_run = (struct recorded_run){0};
    tick_every = tick_given ? input->tick : TRACE_TICK;
    batched = since_tick = marked_ticks = 0;
    reading = (struct reading){.format_given = input->format, .page_size = input->page_size};
    source_open(input);
    text_open();
    pages_open(input->most_pages);
    doubts_open();

    reading.format = detect_format(input->format);
    reading.format->read();
    if (reading.references == 0)
        fail("%s is empty: it has no references. A string looks like 7 0 1 2", source_name());
    doubts_settle();
    hand_over();
    source_close();
    report();
    return reading.references;
}
