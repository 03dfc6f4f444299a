/* Takes frames out of their pools, and puts them back. */
#include "mm/mlock.h"

#include "mm/waiting_line.h"

static unsigned locks;

void lock_set(struct mapping *mapping, bool locked)
{
    if (mapping->locked == locked)
        return;
    mapping->locked = locked;
    locks += locked ? 1 : -1;
    share_withhold(locked ? 1 : -1);

    struct frame *frame = pte_frame(pte_get(mapping->space, mapping->page));
    bool any = false;
    for_each_mapping (each, frame)
        any |= each->locked;

    if (any && frame->state == FRAME_IN_USE) {
        pool_withdraw(frame);
        pool_leave(frame);
        frame->state = FRAME_LOCKED;
    } else if (!any && frame->state == FRAME_LOCKED) {
        pool_join(mapping->space->pool, frame);
        pool_admit(frame);
        if (watching())
            frame_hide(frame); /* its references count again */
        line_wake();
    }
    load_balance();
}

unsigned locked_pages(void)
{
    return locks;
}
