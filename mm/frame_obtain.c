/* Takes a free frame, or evicts a page, or waits in line. Start reading at frame_obtain_if_easy. */
#include "mm/frame_obtain.h"

#include "mm/evict.h"
#include "mm/mapping.h"
#include "mm/observer.h"
#include "mm/shortage.h"
#include "mm/standby.h"
#include "mm/waiting_line.h"

void frames_replenish(void)
{
    if (frames_free() <= settings.frames_kept_free)
        CALL_HOOKS(frames_short);
}

struct frame *frame_take_free(struct pool *pool)
{
    struct frame *frame = share_may_grow(pool) ? frames_dequeue_free() : NULL;

    if (frame) {
        frame_vacate(frame); /* on standby, it still had a page */
        pool_join(pool, frame);
        frame->state = FRAME_ARRIVING;
    }
    return frame;
}

/* Under global replacement there is one pool, and it is its own donor. */
static struct pool *donor_for(const struct fault *fault)
{
    struct pool *donor = share_donor(fault->pool);

    if (donor == fault->pool)
        donor->faulting_page = space_page_id(fault->space, fault->page);
    return donor;
}

struct frame *frame_obtain_if_easy(struct fault *fault)
{
    struct pool *pool = fault->pool;

    OBSERVE(EVENT_FRAME_WANTED, .fault = fault);
    if (frames_free() == 0 && !pool->isolated) {
        frames_replenish(); /* in the plain pager, nobody frees frames early */
        standby_await_frame(fault);
    }

    struct frame *frame = frame_take_free(pool);
    if (!frame && (frame = evict(fault, donor_for(fault)))) {
        pool_move(frame, pool);
        frame->state = FRAME_ARRIVING;
    }
    return frame;
}

/* Only the first in line keeps the pages that it holds. So whatever the others do, that one
 * finishes its instruction. */
static struct frame *wait_in_line(struct fault *fault)
{
    struct waiter us = {fault->space};
    struct frame *frame = NULL;

    line_join(&us);
    struct waiter *not_first = first_in_line == &us ? us.next : &us;
    if (not_first)
        instruction_let_go(not_first->space);

    while (!frame && !fault->space->doomed) {
        if (first_in_line == &us)
            frame = frame_obtain_if_easy(fault); /* if it sleeps, we may lose our place */
        if (!frame && !fault->space->doomed &&
            (first_in_line != &us || !shortage_break_deadlock(fault)))
            sleep_on(&us);
    }
    line_leave(&us);
    return frame;
}

struct frame *frame_obtain(struct fault *fault)
{
    struct frame *frame = first_in_line ? NULL : frame_obtain_if_easy(fault);

    return frame ? frame : wait_in_line(fault);
}
