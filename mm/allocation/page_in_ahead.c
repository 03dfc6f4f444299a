/* Finds frames for pages that nobody has asked for yet. */
#include "mm/allocation/page_in_ahead.h"

#include "mm/disk_transfer.h"
#include "mm/frame_obtain.h"
#include "mm/page_in.h"
#include "mm/swap.h"

static bool is_only_on_disk(const struct space *space, vaddr_t page, slot_t slot)
{
    return page < KERNEL_BASE && pte_slot(pte_get(space, page)) == slot &&
           !slot_table[slot].frame && !slot_table[slot].bad && !page_is_isolated(space, page);
}

unsigned page_in_ahead(struct fault *fault, vaddr_t page, slot_t slot, struct frame **frames,
                       unsigned most)
{
    unsigned count = 0;

    for (; count < most && is_only_on_disk(fault->space, page, slot); page += PAGE_SIZE, slot++) {
        struct frame *frame = frame_obtain_if_easy(fault);

        if (!frame)
            break;
        if (!is_only_on_disk(fault->space, page, slot)) { /* a sharer fetched it as we slept */
            frame_free_if_unused(frame);
            break;
        }
        page_in_attach(fault->space, page, frame);
        frame->referenced = settings.ref_on_load; /* or it would be the very next victim */
        frames[count++] = frame;
    }
    return count;
}

void page_in_start(struct frame **frames, unsigned count)
{
    transfer_start(TRANSFER_READ, frames, count);
}
