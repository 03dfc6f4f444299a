/* Turns soft faults into references. */
#include "mm/reference_watch.h"

#include "mm/fault.h"
#include "mm/future.h"
#include "mm/mapping.h"
#include "mm/observer.h"
#include "mm/usage_bits.h"

void watch_collect_writes(struct space *space)
{
    for (unsigned i = 0; settings.references_needed && i < space->watch.count; i++) {
        struct frame *frame = page_in_use(space, space->watch.open[i]);

        if (frame)
            bits_collect_dirty(frame, mapping_find(space, space->watch.open[i]));
    }
}

void watch_close(struct space *space)
{
    watch_collect_writes(space);
    while (space->watch.count > 0) {
        vaddr_t page = space->watch.open[--space->watch.count];

        if (page_in_use(space, page))
            page_revoke(space, page, PTE_PRESENT);
    }
    OBSERVE(EVENT_WATCH_CLOSED);
}

static void add_page(struct space *space, vaddr_t page)
{
    struct watch *watch = &space->watch;

    for (unsigned i = 0; i < watch->count; i++)
        if (watch->open[i] == page)
            return;
    if (watch->count == INSTRUCTION_PAGES)
        watch_close(space);
    watch->open[watch->count++] = page;
}

static void refer(struct space *space, vaddr_t page, bool write, enum event_kind kind)
{
    struct frame *frame = page_in_use(space, page);

    if (!frame) /* a locked page is no concern of the policy's, and any other will fault again */
        return;
    if (!(pte_get(space, page) & PTE_PRESENT))
        page_grant(space, page, region_at(space, page), write);
    OBSERVE(kind, space, page, write);
    future_advance(space_page_id(space, page));
    pool_reference(frame);
}

void watch_note(const struct fault *fault)
{
    struct space *space = fault->space;
    struct watch *watch = &space->watch;
    vaddr_t code = page_start(fault->registers.eip);

    if (!watching() || fault->was_present)
        return;
    if (space->isolated) {
        /* Only the isolated pages count, and whoever isolated them hides each again. */
        if (fault->pool->isolated)
            refer(space, fault->page, fault->write, EVENT_REFERENCE);
        return;
    }

    bool same = registers_equal(&watch->registers, &fault->registers);
    if (same)
        watch_collect_writes(space);
    else
        watch_close(space);
    watch->registers = fault->registers;
    if (code < KERNEL_BASE)
        add_page(space, code); /* it is sure to be needed, so save it a fault */
    add_page(space, fault->page);

    /* The instruction now restarts, and touches its other pages again. Saying so also tells OPT
     * that they are about to be used. */
    refer(space, fault->page, fault->write, same ? EVENT_REFERENCE_FURTHER : EVENT_REFERENCE);
    for (unsigned i = 0; i < watch->count; i++)
        if (watch->open[i] != fault->page)
            refer(space, watch->open[i], false, EVENT_REFERENCE_AGAIN);
}
