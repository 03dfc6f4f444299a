/* An observer, so the pager does not know that there is a TLB. */
#include "kernel/instruments/tlb_feed.h"

#include "kernel/clock.h"
#include "kernel/instruments/string_steps.h"
#include "kernel/instruments/tlb.h"
#include "mm/observer.h"

/* What the user calls the pages of the string that the faultline command has prepared. */
static const struct tlb_page *given;
static size_t given_count;

static struct tlb_page page_of(const struct space *space, vaddr_t page)
{
    const struct isolated_range *range = space->isolated;
    size_t place = range ? (page - range->start) / PAGE_SIZE : given_count;

    if (place < given_count && page < range->end)
        return given[place];
    return (struct tlb_page){page / PAGE_SIZE, page / PAGE_SIZE, space->pid};
}

/* ---- Strings ---- */

void tlb_feed_number_pages(const struct object *file)
{
    given = (const struct tlb_page *)file->boot_bytes;
    given_count = file->size / sizeof *given;
}

void tlb_feed_string_begins(const struct isolated_range *range)
{
    if (!given)
        return;
    tlb_start(); /* what the replayer did before is no part of the string */
    for (size_t i = (range->end - range->start) / PAGE_SIZE; i < given_count; i++)
        tlb_load(given[i]);
}

bool tlb_feed_string_misses(const struct space *space, vaddr_t page)
{
    if (!tlb.size)
        return false;

    enum tlb_outcome outcome = tlb_refer(page_of(space, page));
    steps_look_up(outcome);
    return outcome != TLB_HIT;
}

/* ---- Events ---- */

static void refer(const struct space *space, vaddr_t page)
{
    if (space->isolated || tlb_refer(page_of(space, page)) == TLB_HIT)
        return;
    OBSERVE(EVENT_TLB_MISS, space, page);
    if (settings.tlb_time)
        clock_charge(settings.walk_levels * settings.memory_ns);
}

static void forget_frame(const struct frame *frame)
{
    for_each_mapping (mapping, frame)
        tlb_forget(page_of(mapping->space, mapping->page));
}

static void observe(const struct event *event)
{
    switch (event->kind) {
    case EVENT_REFERENCE:
    case EVENT_REFERENCE_FURTHER:
    case EVENT_REFERENCE_AGAIN:
        return refer(event->space, event->page);
    case EVENT_VICTIM:
    case EVENT_RELEASED:
        return forget_frame(event->frame);
    case EVENT_FREED:
    case EVENT_MOVED:
        return tlb_forget(page_of(event->space, event->page));
    case EVENT_LOAD_BEGINS: /* no event tells of the pages that a file loses as it is cut short */
        if (event->fault->region->object)
            tlb_forget(page_of(event->fault->space, event->fault->page));
        return;
    default:
        return;
    }
}

OBSERVER(tlb_feed) = {
    .settings = {{NULL, &settings.tlb.ways}},
    .group = "boot",
    .needs_references = true,
    .ignores_writes = true,
    .observe = HOOK(observe),
};
