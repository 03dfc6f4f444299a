/* Step 2 of a fault: takes a free frame, or else evicts a page. */
#include "mm/frame_obtain.h"

#include "mm/allocation/standby.h"
#include "mm/evict.h"
#include "mm/hard_cases/shortage.h"
#include "mm/hard_cases/waiting_line.h"
#include "mm/mapping.h"
#include "mm/observer.h"

struct frame *frame_take_free(struct pool *pool)
{
    /* Only options, or a full swap disk, let a pool have more frames than its size. */
    bool may_grow = pool->joined < pool->size || (!pool->isolated && shares_may_be_exceeded());
    struct frame *frame = may_grow ? frames_dequeue_free() : NULL;

    if (frame) {
        frame_vacate(frame); /* clears R and M, and takes off any page that was on standby */
        pool_join(pool, frame);
        frame->state = FRAME_ARRIVING;
    }
    return frame;
}

struct frame *frame_obtain_if_easy(struct fault *fault)
{
    struct pool *pool = fault->pool;

    OBSERVE(EVENT_FRAME_WANTED, .fault = fault);
    if (!pool->isolated && frames_free() == 0)
        standby_await_frame(fault); /* which does nothing unless frames are freed early */

    struct frame *frame = frame_take_free(pool);
    if (frame)
        return frame;

    /* A full pool gives up one of its own pages. One that is not full takes another pool's. */
    struct pool *from = pool->joined < pool->size ? share_donor(pool) : pool;
    from->fault = fault; /* a policy may ask which page it is making room for */
    if (!(frame = evict(fault, from)))
        return NULL;
    frame->state = FRAME_ARRIVING;
    if (frame->pool != pool)
        pool_move(frame, pool);
    return frame;
}

struct frame *frame_obtain(struct fault *fault)
{
    struct frame *frame = first_in_line ? NULL : frame_obtain_if_easy(fault);

    return frame ? frame : shortage_wait_in_line(fault, frame_obtain_if_easy);
}
