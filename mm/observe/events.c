/* events=1: a line of KIND, nanoseconds, user instructions so far, PID and a number, with tabs.
 *   read, write, evict, out   a fault, a victim, a page written; the number is the page's address
 *   working-set               a tick of the process's own time; the number is of pages
 *   suspend, resume           by load control; the number is of pages in its working set
 * A page of a file or of shared memory has PID 0, and its offset for an address. The line of a
 * fault ends with one more field: code, data, heap, stack or mapped, for where the page lies. */
#include "lib/format.h"
#include "lib/linux.h"
#include "mm/observer.h"

static uint32_t wanted;

static void print(const char *kind, int pid, uint32_t number, const char *area)
{
    char text[100];

    link_write(STREAM_EVENTS, text,
               format(text, sizeof text, "%s\t%llu\t%llu\t%d\t%u%s%s\n", kind, clock_now(),
                      totals.references, pid, (unsigned)number, *area ? "\t" : "", area));
}

static void print_page(const char *kind, const struct space *space, vaddr_t page, const char *area)
{
    page_id_t id = space_page_id(space, page);

    if (id >= OBJECT_PAGE_IDS)
        print(kind, 0, (uint32_t)id * PAGE_SIZE, area);
    else
        print(kind, space->pid, page, area);
}

static void print_frame(const char *kind, const struct frame *frame)
{
    print_page(kind, frame->mappings->space, frame->mappings->page, "");
}

static void print_set(const char *kind, const struct space *space)
{
    print(kind, space->pid, space->working_set.size, "");
}

/* What the program's file holds lies below the heap. */
static const char *area_of(const struct fault *fault)
{
    const struct region *region = fault->region;

    if (region->kind == REGION_STACK)
        return "stack";
    if (region->kind == REGION_HEAP)
        return "heap";
    if (region->kind != REGION_ORDINARY || fault->page >= fault->space->heap_start)
        return "mapped";
    return region->protection & PROT_EXEC ? "code" : "data";
}

static void observe(const struct event *event)
{
    const struct fault *fault = event->fault;

    if (event->kind == EVENT_LOAD_BEGINS)
        print_page(fault->write ? "write" : "read", fault->space, fault->page, area_of(fault));
    else if (event->kind == EVENT_VICTIM)
        print_frame("evict", event->frame);
    else if (event->kind == EVENT_WRITE_BEGINS)
        print_frame("out", event->frame);
    else if (event->kind == EVENT_OWN_TICK)
        print_set("working-set", event->space);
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
