/* The ways out of a shortage, from the mildest to the last resort. */
#include "mm/shortage.h"

#include "mm/counters.h"
#include "mm/disk_transfer.h"
#include "mm/observer.h"
#include "mm/swap.h"
#include "mm/waiting_line.h"

bool shortage_recover_slot(void)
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

struct frame *shortage_find_victim(const struct pool *pool)
{
    static unsigned hand; /* it moves on, so that the few such pages take turns */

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

bool shortage_break_deadlock(struct fault *fault)
{
    if (frames_free() > 0 && share_may_grow(fault->pool))
        return true;
    if (!transfers_idle() || others_hold_pages(fault->space))
        return false;
    if (!swap_is_full())
        return instruction_let_go(fault->space);
    if (!any_frame_in_transit())
        kill_largest(fault);
    return fault->space->doomed;
}
