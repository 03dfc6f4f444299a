/* Takes frames out of their pools, and puts them back. */
#include "mm/mlock.h"

#include "mm/shortage.h"
#include "mm/trace.h"

static unsigned locks;

void lock_set(struct mapping *mapping, bool locked)
{
    if (mapping->locked == locked)
        return;
    trace_caveat(CAVEAT_LOCKED);
    mapping->locked = locked;
    locks += locked ? 1 : -1;

    struct frame *frame = pte_frame(pte_get(mapping->space, mapping->page));
    bool any = false;
    for_each_mapping (each, frame)
        any |= each->locked;

    if (any && frame->state == FRAME_IN_USE) {
        pool_withdraw(frame);
        pool_leave(frame);
        frame->state = FRAME_LOCKED;
    } else if (!any) {
        pool_join(mapping->space->pool, frame);
        pool_admit(frame);
        watch_hide(frame);
        shortage_may_be_over();
    }
    load_balance();
}

unsigned locked_pages(void)
{
    return locks;
}
