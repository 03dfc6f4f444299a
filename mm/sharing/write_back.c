/* First all the writes are started, and then they are awaited. */
#include "mm/sharing/write_back.h"

#include "mm/disk_transfer.h"
#include "mm/page_table.h"

/* The frame in which the object has this page of the region, or NULL. Another process may have
 * brought it in, so the region's own entry cannot tell. */
static struct frame *frame_of_object(const struct region *region, vaddr_t page)
{
    const struct space *home = region->object->pages;

    return home ? pte_frame(pte_get(home, region_offset(region, page))) : NULL;
}

void write_back_range(struct space *space, vaddr_t start, vaddr_t end)
{
    for_each_region (region, space, start, end) {
        vaddr_t last = region->shared ? MIN(end, region->end) : 0;

        for (vaddr_t page = MAX(start, region->start); page < last; page += PAGE_SIZE) {
            struct frame *frame = frame_of_object(region, page);

            if (frame && frame_usable(frame))
                frame_schedule_write(frame); /* which passes over a clean page */
        }
    }
    transfers_await();
}
