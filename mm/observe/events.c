/* events=1: a line of KIND, nanoseconds, user instructions so far, PID and a number, with tabs.
 *   read, write, evict, out   a fault, a victim, a page written; the number is the page's address
 *   working-set               a tick of the process's own time; the number is of pages
 *   suspend, resume           by load control; the number is of pages in its working set
 * A page of a file or of shared memory has PID 0, and its offset for an address. */
#include "drivers/link.h"
#include "lib/format.h"
#include "mm/counters.h"
#include "mm/fault.h"
#include "mm/observer.h"

static uint32_t wanted;

static void print(const char *kind, int pid, uint32_t number)
{
    char text[100];

    link_write(STREAM_EVENTS, text,
               format(text, sizeof text, "%s\t%llu\t%llu\t%d\t%u\n", kind, clock_now(),
                      totals.references, pid, (unsigned)number));
}

static void print_page(const char *kind, const struct space *space, vaddr_t page)
{
    page_id_t id = space_page_id(space, page);

    if (id >= OBJECT_PAGE_IDS)
        print(kind, 0, (uint32_t)id * PAGE_SIZE);
    else
        print(kind, space->pid, page);
}

static void observe(const struct event *event)
{
    if (event->kind == EVENT_LOAD_BEGINS)
        print_page(event->fault->write ? "write" : "read", event->fault->space, event->fault->page);
    else if (event->kind == EVENT_VICTIM)
        print_page("evict", event->frame->mappings->space, event->frame->mappings->page);
    else if (event->kind == EVENT_WRITE_BEGINS)
        print_page("out", event->frame->mappings->space, event->frame->mappings->page);
    else if (event->kind == EVENT_OWN_TICK)
        print("working-set", event->space->pid, event->space->working_set.size);
    else if (event->kind == EVENT_SUSPENDED)
        print("suspend", event->space->pid, event->space->working_set.size);
    else if (event->kind == EVENT_RESUMED)
        print("resume", event->space->pid, event->space->working_set.size);
}

OBSERVER(events) = {
    .settings = {{"events", &wanted, 0, 1, "1 reports every fault and eviction"}},
    .group = "boot",
    .needs_working_sets = true,
    .observe = HOOK(observe),
};
