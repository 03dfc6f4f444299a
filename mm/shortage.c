/* Processes wait for frames in the order that their instructions began. Only the first in line
 * keeps the pages that it holds. So whatever the others do, that one finishes its instruction. */
#include "mm/shortage.h"

#include "mm/check.h"
#include "mm/counters.h"
#include "mm/evict.h"
#include "mm/swap.h"
#include "mm/trace.h"
#include "mm/transfer.h"

/* A place in the line. It lives on the waiting process's stack, and is also its channel. */
struct waiter {
    struct space *space;
    struct waiter *next;
};

static struct waiter *line;

bool shortage_exists(void)
{
    return line;
}

void shortage_may_be_over(void)
{
    if (line)
        wake_all(line);
}

static void join_line(struct waiter *waiter)
{
    struct waiter **link = &line;

    while (*link && (*link)->space->instruction.ticket < waiter->space->instruction.ticket)
        link = &(*link)->next;
    waiter->next = *link;
    *link = waiter;

    struct waiter *not_first = waiter == line ? waiter->next : waiter;
    if (not_first)
        instruction_let_go(not_first->space);
}

static void leave_line(const struct waiter *waiter)
{
    struct waiter **link = &line;

    while (*link != waiter)
        link = &(*link)->next;
    *link = waiter->next;
    shortage_may_be_over();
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

static void kill_largest(const struct fault *fault)
{
    struct space *largest = spaces;

    for_each_space (space) {
        if (space->doomed)
            return; /* its memory will be free soon */
        if (space->resident + space->swapped > largest->resident + largest->swapped)
            largest = space;
    }
    check_kill_is_needed(fault);
    kill_for_memory(largest->pid);
}

/* The first in line has found no frame. Makes sure that something will change, and returns whether
 * it has already. */
static bool break_deadlock(const struct fault *fault)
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

struct frame *shortage_await_frame(struct fault *fault)
{
    struct waiter waiter = {fault->space};
    struct frame *frame = NULL;

    join_line(&waiter);
    while (!frame && !fault->space->doomed) {
        if (line == &waiter)
            frame = frame_obtain_if_easy(fault); /* if it sleeps, we may lose our place */
        if (!frame && !fault->space->doomed && (line != &waiter || !break_deadlock(fault)))
            sleep_on(&waiter);
    }
    leave_line(&waiter);
    return frame;
}

bool shortage_recover_slot(void)
{
    static unsigned hand;

    trace_caveat(CAVEAT_SWAP);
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
        if (frame->pool == pool || (!pool->for_string && !frame->pool->for_string)) {
            COUNT(frame->mappings, overrides);
            pool_explain(frame->pool, "swap is full, and it needs no new slot");
            return frame;
        }
    }
    shortage_may_be_over(); /* the first in line may be waiting to see how our search ends */
    return NULL;
}
