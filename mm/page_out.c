/* Writes a dirty page to its slot on the swap disk. */
#include "mm/page_out.h"

#include "mm/allocation/cluster.h"
#include "mm/disk_transfer.h"
#include "mm/support/counters.h"
#include "mm/swap.h"

/* Does not wait. A page that has been on the disk before goes back where it was. */
static void start_write(struct frame *frame)
{
    if (!frame->slot)
        slot_attach(frame, slots_take(1));
    transfer_start(TRANSFER_WRITE, &frame, 1);
}

bool page_out(struct fault *fault, struct frame *victim)
{
    COUNT(fault, write_waits);
    for (;;) {                  /* usually twice: to start the write, and then to wait for it */
        while (victim->writing) /* a policy may have started a write before it chose the page */
            sleep_on(victim);
        if (!frame_dirty(victim)) /* a write that fails leaves it dirty */
            return true;
        if (!victim->mappings || !swap_has_room_for(victim))
            return false;
        if (settings.cluster > 1)
            cluster_write_with_neighbours(victim);
        else
            start_write(victim);
    }
}

void frame_schedule_write(struct frame *frame)
{
    if (!frame->writing && frame_dirty(frame) && swap_has_room_for(frame))
        start_write(frame);
}
