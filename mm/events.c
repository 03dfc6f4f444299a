/* Formats events, and the result lines of steps.h, and hands them to the link. */
#include "mm/events.h"

#include "drivers/link.h"
#include "lib/format.h"
#include "mm/counters.h"
#include "mm/steps.h"

void event_report(const char *kind, const struct space *space, uint32_t number)
{
    char text[100];

    if (!settings.events)
        return;
    link_write(STREAM_EVENTS, text,
               format(text, sizeof text, "%s\t%llu\t%llu\t%d\t%u\n", kind, clock_now(),
                      totals.references, space->pid, (unsigned)number));
}

void result_print(const char *pattern, ...)
{
    char text[400];

    link_write(STREAM_RESULTS, text, FORMAT_ARGUMENTS(text, sizeof text, pattern));
}

page_id_t steps_page_of(const struct frame *frame)
{
    return frame_page(frame);
}
