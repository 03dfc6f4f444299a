/* The ways out of a shortage, from the mildest to the last resort. */
#include "mm/hard_cases/shortage.h"

#include "mm/disk_transfer.h"
#include "mm/hard_cases/waiting_line.h"
#include "mm/observer.h"
#include "mm/support/counters.h"
#include "mm/swap.h"

/* Makes one page that is in memory give its slot back. False if none can. */
static bool recover_slot(void)
{
    static unsigned hand;

    OBSERVE(EVENT_SWAP_FULL);
    for (unsigned tries = 0; swap_used_slots() > 0 && tries < settings.frames; tries++) {
        struct frame *frame = &frame_table[hand++ % settings.frames];

        if (frame_usable(frame) && slot_is_spare(frame)) {
            slot_detach(frame);
            frame->dirty = true; /* the frame has the only copy */
            return true;
        }
    }
    return false;
}

struct frame *shortage_find_victim(const struct pool *pool, struct frame *victim)
{
    static unsigned hand; /* it moves on, so that the few such pages take turns */

    if (victim && (swap_has_room_for(victim) || recover_slot()))
        return victim;
    for (unsigned tries = 0; tries < settings.frames; tries++) {
        struct frame *frame = &frame_table[hand++ % settings.frames];

        if (frame->state != FRAME_IN_USE || !swap_has_room_for(frame) || instruction_holds(frame))
            continue;
        if (frame->pool == pool || (!pool->isolated && !frame->pool->isolated)) {
            COUNT(frame->mappings, overrides);
            pool_explain(frame->pool, "swap is full, and it needs no new slot");
            return frame;
        }
    }
    line_wake(); /* the first in line may be waiting to see how our search ends */
    return NULL;
}

static bool others_hold_pages(const struct space *space)
{
    for_each_space (other)
        if (other != space && other->instruction.holds > 0)
            return true;
    return false;
}

/* Even with the disk idle: the process that is moving the frame may not have run yet. */
static bool any_frame_in_transit(void)
{
    for (struct frame *frame = frame_table; frame < frame_table + settings.frames; frame++)
        if (frame->state == FRAME_ARRIVING || frame->state == FRAME_LEAVING)
            return true;
    return false;
}

/* Its own pages, and those of the shared memory and nameless files that would go with it. */
static unsigned size_of(const struct space *space)
{
    unsigned pages = space->resident + space->swapped + pages_kept_open(space->pid);

    for_each_region (region, space, 0, KERNEL_BASE)
        if (region->object && !region->object->links && region->object->pages)
            pages += MIN(region->object->pages->swapped, pages_for(region->end - region->start));
    return pages;
}

static void kill_largest(struct fault *fault)
{
    struct space *largest = spaces;
    unsigned most = 0;

    for_each_space (space) {
        if (space->doomed)
            return; /* its memory will be free soon */

        unsigned size = size_of(space);
        if (size > most) {
            largest = space;
            most = size;
        }
    }
    OBSERVE(EVENT_KILL, .fault = fault);
    kill_for_memory(largest->pid);
}

/* The first in line has found no frame. Makes sure that something will change, and returns whether
 * it has changed already. */
static bool break_deadlock(struct fault *fault)
{
    const struct pool *pool = fault->pool;

    if (frames_free() > 0 &&
        (pool->joined < pool->size || (!pool->isolated && shares_may_be_exceeded())))
        return true;
    if (!transfers_idle() || others_hold_pages(fault->space))
        return false;
    if (!swap_is_full())
        return instruction_let_go(fault->space);
    if (!any_frame_in_transit())
        kill_largest(fault);
    return fault->space->doomed;
}

/* Only the first in line keeps the pages that it holds. So whatever the others do, that one
 * finishes its instruction. */
struct frame *shortage_wait_in_line(struct fault *fault, struct frame *(*try)(struct fault *))
{
    struct waiter us = {fault->space};
    struct frame *frame = NULL;

    line_join(&us);
    struct waiter *not_first = first_in_line == &us ? us.next : &us;
    if (not_first)
        instruction_let_go(not_first->space);

    while (!frame && !fault->space->doomed) {
        if (first_in_line == &us)
            frame = try(fault); /* if it sleeps, we may lose our place */
        if (!frame && !fault->space->doomed && (first_in_line != &us || !break_deadlock(fault)))
            sleep_on(&us);
    }
    line_leave(&us);
    return frame;
}
