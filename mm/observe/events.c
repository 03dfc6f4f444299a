/* events=1: a line of KIND, nanoseconds, user instructions so far, PID and a number, with tabs.
 *   read, write, evict, out   a fault, a victim, a page written; the number is the page's address
 *   working-set               a tick of the process's own time; the number is of pages
 *   suspend, resume           by load control; the number is of pages in its working set */
#include "drivers/link.h"
#include "lib/format.h"
#include "mm/counters.h"
#include "mm/fault.h"
#include "mm/observer.h"

static uint32_t wanted;

static void print(const char *kind, const struct space *space, uint32_t number)
{
    char text[100];

    link_write(STREAM_EVENTS, text,
               format(text, sizeof text, "%s\t%llu\t%llu\t%d\t%u\n", kind, clock_now(),
                      totals.references, space->pid, (unsigned)number));
}

static void observe(const struct event *event)
{
    if (event->kind == EVENT_LOAD_BEGINS)
        print(event->fault->write ? "write" : "read", event->fault->space, event->fault->page);
    else if (event->kind == EVENT_VICTIM)
        print("evict", event->frame->mappings->space, event->frame->mappings->page);
    else if (event->kind == EVENT_WRITE_BEGINS)
        print("out", event->frame->mappings->space, event->frame->mappings->page);
    else if (event->kind == EVENT_OWN_TICK)
        print("working-set", event->space, event->space->working_set.size);
    else if (event->kind == EVENT_SUSPENDED)
        print("suspend", event->space, event->space->working_set.size);
    else if (event->kind == EVENT_RESUMED)
        print("resume", event->space, event->space->working_set.size);
}

OBSERVER(events) = {
    .settings = {{"events", &wanted, 0, 1, "1 reports every fault and eviction"}},
    .group = "boot",
    .needs_working_sets = true,
    .observe = HOOK(observe),
};
