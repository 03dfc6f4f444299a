/* First all the writes are started, and then they are awaited. */
#include "mm/sharing/write_back.h"

#include "mm/disk_transfer.h"
#include "mm/page_table.h"

void write_back_range(struct space *space, vaddr_t start, vaddr_t end)
{
    for_each_region (region, space, start, end) {
        vaddr_t last = region->shared ? MIN(end, region->end) : 0;

        for (vaddr_t page = MAX(start, region->start); page < last; page += PAGE_SIZE) {
            /* Another process may have brought it in, so the region's own entry cannot tell. */
            pte_t entry = object_entry(region->object, region_offset(region, page));
            struct frame *frame = pte_frame(entry);

            if (frame && frame_usable(frame))
                frame_schedule_write(frame); /* which passes over a clean page */
        }
    }
    transfers_await();
}
