/* Where every format sends its steps. It puts in the ticks, and hands the steps over in batches. */
#include <inttypes.h>

#include "tools/reader/format.h"
#include "tools/reader/pages.h"

struct reading reading;

static step_taker *taker;
static step_t batch[4096];
static size_t batched;
static uint64_t since_tick;

void emit_open(step_taker *take)
{
    taker = take;
    batched = since_tick = 0;
}

/* Out of line, so that emitting a step saves no registers. */
__attribute__((noinline)) void hand_over(void)
{
    taker(batch, batched);
    batched = 0;
}

static inline void emit(uint32_t page, enum step_kind kind)
{
    if (batched == LENGTH(batch))
        hand_over();
    batch[batched++] = STEP_RECORD(page, kind);
}

void set_default_tick(uint64_t every)
{
    if (!reading.tick_given)
        reading.tick_every = every;
}

void survey_ticks(void)
{
    set_default_tick(STRING_TICK);
    for (const char *at = text.at; at < text.end; at = after_word(at))
        if (*at == '|')
            set_default_tick(0);
}

inline void emit_reference(uint32_t page, bool write)
{
    emit(page, write ? STEP_WRITE : STEP_READ);
    reading.references++;
    if (++since_tick == reading.tick_every) {
        since_tick = 0;
        emit(0, STEP_TICK);
    }
}

void emit_address(uint64_t address, bool write)
{
    /* The usual size is a case of its own, because dividing by a constant is much quicker. */
    uint64_t number = reading.page_size == TRACE_PAGE_SIZE ? address / TRACE_PAGE_SIZE
                                                           : address / MAX(reading.page_size, 1);

    if (reading.references < reading.addresses_wanted && reading.page_size > 1)
        result_print("at\t%" PRIu64 "\n", address);
    emit_reference(page_numbered(number), write);
}

void emit_tick(void)
{
    if (!reading.tick_given && reading.tick_every)
        refuse(text.at, "is the first tick, and comes too late to turn off those that are put in "
                        "by default: give --tick 0");
    reading.marked_ticks++;
    emit(0, STEP_TICK);
}

void emit_detail(enum detail detail, uint32_t number)
{
    if (reading.wants_details)
        emit(number * DETAILS + detail, STEP_TICK);
}

void emit_idle_tick(void)
{
    reading.marked_ticks++;
    emit(reading.wants_details ? DETAIL_IDLE_TICK : DETAIL_NONE, STEP_TICK);
}

void emit_free(uint32_t page)
{
    emit(page, STEP_FREE);
}

void emit_move(uint32_t page, uint32_t to)
{
    emit_detail(DETAIL_MOVED, page);
    hand_over(); /* while page_own_number still gives the numbers that those steps used */
    pages_exchange_numbers(page, to);
}
