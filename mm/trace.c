/* Formats traces, events and the result lines of steps.h, and hands them to the link. */
#include "mm/trace.h"

#include "drivers/link.h"
#include "lib/format.h"
#include "mm/counters.h"
#include "mm/steps.h"

static struct record {
    page_id_t page;
    bool write;
    unsigned ticks_after;
} waiting[64];

static unsigned waiting_count;
static uint64_t references;

static PRINTF_LIKE(2) void print(enum stream stream, const char *pattern, ...)
{
    char text[100];

    link_write(stream, text, FORMAT_ARGUMENTS(text, sizeof text, pattern));
}

void trace_begin(void)
{
    if (settings.trace)
        print(STREAM_TRACE, "faultline-trace 1\n");
}

void trace_flush(void)
{
    for (struct record *record = waiting; record < waiting + waiting_count; record++) {
        print(STREAM_TRACE, "%c %llx\n", record->write ? 'w' : 'r', record->page);
        while (record->ticks_after-- > 0)
            print(STREAM_TRACE, "t\n");
    }
    references += waiting_count;
    waiting_count = 0;
}

void trace_reference(const struct space *space, vaddr_t page)
{
    if (!settings.trace)
        return;
    if (waiting_count == LENGTH(waiting))
        trace_flush();
    waiting[waiting_count++] = (struct record){.page = space_page_id(space, page)};
}

void trace_write(const struct space *space, vaddr_t page)
{
    for (unsigned i = waiting_count; i-- > 0;) {
        if (waiting[i].page == space_page_id(space, page)) {
            waiting[i].write = true;
            return;
        }
    }
}

void trace_free(const struct space *space, vaddr_t page)
{
    if (!settings.trace)
        return;
    trace_flush();
    print(STREAM_TRACE, "f %llx\n", space_page_id(space, page));
}

void trace_move(const struct space *space, vaddr_t from, vaddr_t to)
{
    if (!settings.trace)
        return;
    trace_flush();
    print(STREAM_TRACE, "m %llx %llx\n", space_page_id(space, from), space_page_id(space, to));
}

void trace_tick(uint64_t ticks)
{
    if (waiting_count > 0)
        waiting[waiting_count - 1].ticks_after += ticks;
    else
        while (settings.trace && ticks-- > 0)
            print(STREAM_TRACE, "t\n");
}

void trace_end(void)
{
    trace_flush();
    if (settings.trace)
        print(STREAM_TRACE, "end %llu\n", references);
}

void event_report(const char *kind, const struct space *space, uint32_t number)
{
    if (settings.events)
        print(STREAM_EVENTS, "%s\t%llu\t%llu\t%d\t%u\n", kind, clock_now(), totals.references,
              space->pid, (unsigned)number);
}

void result_print(const char *pattern, ...)
{
    char text[400];

    link_write(STREAM_RESULTS, text, FORMAT_ARGUMENTS(text, sizeof text, pattern));
}
