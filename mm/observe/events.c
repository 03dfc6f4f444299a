/* events=1: a line of KIND, nanoseconds, user instructions so far, PID and a number, with tabs.
 *   read, write, evict, out   a fault, a victim, a page written; the number is the page's address
 *   working-set               a tick of the process's own time; the number is of pages
 *   mid-tick                  its working set between ticks, as it faults or exits
 *   suspend, resume           by load control; the number is of pages in its working set
 * A page of a file or of shared memory has PID 0, and its offset for an address. */
#include "lib/format.h"
#include "mm/observer.h"

/* A working set's size takes a look at every frame, so a fault pays for at most so many. */
#define LOOKS_FOR_FAULT 16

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

static void print_frame(const char *kind, const struct frame *frame)
{
    print_page(kind, frame->mappings->space, frame->mappings->page);
}

static void print_set(const char *kind, const struct space *space)
{
    print(kind, space->pid, space->working_set.size);
}

/* Between ticks, the pager has not yet noticed all the pages that have been used. */
static void print_mid_tick(const struct space *space)
{
    unsigned size = space->working_set.size;

    for (const struct frame *frame = frame_table; frame < frame_table + settings.frames; frame++)
        for_each_mapping (mapping, frame)
            size += mapping->space == space && pte_is_referenced(pte_get(space, mapping->page)) &&
                    !working_set_contains(space, mapping->page);
    print("mid-tick", space->pid, size);
}

/* A process's own time hardly moves while it thrashes, so ticks alone would miss that. */
static void print_fault(const struct fault *fault)
{
    print_page(fault->write ? "write" : "read", fault->space, fault->page);
    if ((uint32_t)fault->space->counters.faults % (settings.frames / LOOKS_FOR_FAULT + 1) == 0)
        print_mid_tick(fault->space);
}

static void observe(const struct event *event)
{
    if (event->kind == EVENT_LOAD_BEGINS)
        print_fault(event->fault);
    else if (event->kind == EVENT_VICTIM)
        print_frame("evict", event->frame);
    else if (event->kind == EVENT_WRITE_BEGINS)
        print_frame("out", event->frame);
    else if (event->kind == EVENT_OWN_TICK)
        print_set("working-set", event->space);
    else if (event->kind == EVENT_EXITS)
        print_mid_tick(event->space);
    else if (event->kind == EVENT_SUSPENDED)
        print_set("suspend", event->space);
    else if (event->kind == EVENT_RESUMED)
        print_set("resume", event->space);
}

OBSERVER(events) = {
    .settings = {{"events", &wanted, 0, 1, "1 reports every fault and eviction"}},
    .group = "boot",
    .needs_working_sets = true,
    .observe = HOOK(observe),
};
