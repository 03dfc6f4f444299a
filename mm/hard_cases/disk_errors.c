/* Marks the slots that have failed. */
#include "mm/hard_cases/disk_errors.h"

#include "drivers/link.h"
#include "mm/mapping.h"
#include "mm/support/counters.h"
#include "mm/swap.h"

void disk_errors_report(unsigned attempts, bool ok_in_the_end)
{
    static bool told_of_death;

    totals.disk_errors += attempts - ok_in_the_end;
    if (!ok_in_the_end && swap_disk.dead && !told_of_death) {
        told_of_death = true;
        notify("the swap disk has not answered for %u s: the pages on it are lost",
               (unsigned)settings.disk_timeout);
    }
}

void disk_read_failed(struct frame *frame, bool alone)
{
    slot_table[frame->slot].bad = alone;
    frame_vacate(frame);
}

void disk_write_failed(struct frame *frame)
{
    swap_note_write(false);
    frame->dirty = true; /* the frame has the only copy */
    slot_table[frame->slot].bad = true;
    slot_detach(frame);
}
