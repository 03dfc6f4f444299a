/* Leads a fault from the process's page table to the object's. */
#include "mm/sharing/file_pages.h"

#include "lib/linux.h"
#include "mm/disk_transfer.h"
#include "mm/mapping.h"
#include "mm/support/counters.h"
#include "mm/support/kmem.h"

uint64_t page_ins_from_files;

enum fault_outcome file_check_access(const struct fault *fault)
{
    const struct region *region = fault->region;

    if (region_is_past_end(region, fault->page))
        return FAULT_PAST_FILE;
    return object_reach(region->object, region_offset(region, fault->page)) ? FAULT_SERVED
                                                                            : FAULT_NO_TABLE;
}

/* Does the region use its object's own frames, until a private write copies one? If not, each
 * fault copies the boot bytes at once, which saves a second frame for a program's data. */
static bool uses_frames_of_object(const struct region *region)
{
    return !region->file_end &&
           (region->shared || region->object->writable || !(region->protection & PROT_WRITE));
}

static uint32_t boot_bytes_end(const struct region *region)
{
    return region->file_end ? region->file_end : region->object->boot_size;
}

/* Where the page is, if it is in no frame and no slot. */
static enum place_kind kind_at(const struct region *region, vaddr_t page)
{
    if (region_is_past_end(region, page))
        return CUT_OFF;
    return region_offset(region, page) < boot_bytes_end(region) ? IN_FILE : NOWHERE;
}

struct place file_place(const struct fault *fault)
{
    const struct region *region = fault->region;
    pte_t own = pte_get(fault->space, fault->page);
    enum place_kind kind = kind_at(region, fault->page);

    if (pte_frame(own) || pte_slot(own) || !uses_frames_of_object(region))
        return (struct place){kind, fault->space, fault->page};
    return (struct place){kind, region->object->pages, region_offset(region, fault->page)};
}

/* The files were loaded with the kernel, so this is a copy. The clock still charges for a read. */
void file_start_read(const struct fault *fault, struct frame *frame, const struct place *place)
{
    const struct region *region = fault->region;

    page_fill(frame_bytes(frame), region->object->boot_bytes, boot_bytes_end(region),
              region_offset(region, fault->page));
    mapping_add(place->space, place->page, frame);
    frame->reading = true;
    COUNT(fault, page_ins);
    page_ins_from_files++;
    transfer_start(TRANSFER_DELAY, &frame, 1);
}
