/* Takes frames out of their pools, and puts them back. */
#include "mm/sharing/mlock.h"

#include "mm/hard_cases/waiting_line.h"
#include "mm/page_table.h"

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
        pool_withdraw(frame, NOT_AS_VICTIM);
        pool_leave(frame);
        frame->state = FRAME_LOCKED;
    } else if (!any && frame->state == FRAME_LOCKED) {
        pool_join(mapping->space->pool, frame);
        pool_admit(frame);
        if (settings.watching)
            frame_hide(frame); /* its references count again */
        line_wake();
    }
    load_balance();
}

unsigned locked_pages(void)
{
    return locks;
}
