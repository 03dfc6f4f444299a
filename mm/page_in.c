/* A page comes from its swap slot if it has one; else from its region's file; else it is zeros. */
#include "mm/page_in.h"

#include "lib/linux.h"
#include "lib/string.h"
#include "mm/counters.h"
#include "mm/disk_transfer.h"
#include "mm/kmem.h"
#include "mm/mapping.h"
#include "mm/observer.h"
#include "mm/swap.h"

/* Read-only regions share their file's frames. Returns where the file remembers the one for this
 * page, or NULL if the page is private. */
static struct frame **file_entry(const struct region *region, vaddr_t page)
{
    if (!region->file || region->protection & PROT_WRITE || region->file_end < region->file->size)
        return NULL;
    return &region->file->frames[region_offset(region, page) / PAGE_SIZE];
}

struct frame *page_find_in_memory(const struct fault *fault)
{
    pte_t entry = pte_get(fault->space, fault->page);

    if (pte_frame(entry))
        return pte_frame(entry);
    if (pte_slot(entry))
        return slot_table[pte_slot(entry)].frame;
    if (!fault->region->file)
        return mechanisms_find_page(fault);

    struct frame **shared = file_entry(fault->region, fault->page);
    return shared ? *shared : NULL;
}

static void on_read(struct transfer *transfer)
{
    for (unsigned i = 0; i < transfer->count; i++) {
        struct frame *frame = transfer->frames[i];

        frame->reading = false;
        if (!transfer->ok) {
            /* Of several pages, we cannot tell which is bad. Each is tried alone when touched. */
            slot_table[frame->slot].bad = transfer->count == 1;
            frame_vacate(frame);
        }
        OBSERVE(EVENT_READ_ENDS, .frame = frame);
        if (frame->mappings)
            pool_admit(frame);
        else
            frame_free_if_unused(frame);
        wake_all(frame);
    }
}

void page_in_attach(struct space *space, vaddr_t page, struct frame *frame)
{
    slot_attach(frame, pte_slot(pte_get(space, page)));
    mapping_add(space, page, frame);
    frame->reading = true;
    COUNT(frame->mappings, page_ins);
}

void page_in_start(struct frame **frames, unsigned count)
{
    transfer_start(TRANSFER_READ, frames, count, on_read);
}

static void read_from_swap(struct fault *fault, struct frame *frame)
{
    struct frame *frames[TRANSFER_PAGES];

    page_in_attach(fault->space, fault->page, frames[0] = frame);
    page_in_start(frames, mechanisms_extend_read(fault, frames, 1));
}

/* The files were loaded with the kernel, so this is a copy. The clock still charges for a read. */
static void read_from_file(struct fault *fault, struct frame *frame)
{
    const struct region *region = fault->region;
    uint32_t offset = region_offset(region, fault->page);
    size_t size = offset < region->file_end ? MIN(region->file_end - offset, PAGE_SIZE) : 0;

    memcpy(frame_bytes(frame), region->file->bytes + offset, size);
    memset((char *)frame_bytes(frame) + size, 0, PAGE_SIZE - size);
    frame->file_entry = file_entry(region, fault->page);
    if (frame->file_entry)
        *frame->file_entry = frame;

    mapping_add(fault->space, fault->page, frame);
    frame->reading = true;
    COUNT(fault, page_ins);
    transfer_start(TRANSFER_DELAY, &frame, 1, on_read);
}

static void fill_with_zeros(struct fault *fault, struct frame *frame)
{
    page_zero(frame_bytes(frame));
    mapping_add(fault->space, fault->page, frame);
    pool_admit(frame);
    COUNT(fault, zero_fills);
}

enum fault_outcome page_in(struct fault *fault, struct frame *frame)
{
    slot_t slot = pte_slot(pte_get(fault->space, fault->page));

    if (slot && slot_table[slot].bad) {
        frame_free_if_unused(frame);
        return FAULT_DISK_ERROR;
    }

    /* If we slept to get the frame, a process that shares the page may have fetched it. */
    if (page_find_in_memory(fault)) {
        COUNT(fault, soft_faults);
        frame_free_if_unused(frame);
        return FAULT_RETRY;
    }

    COUNT(fault, faults);
    OBSERVE(EVENT_LOAD_BEGINS, .fault = fault);
    share_note_fault(fault->space); /* many faults can earn a process more frames */
    instruction_hold(fault);

    if (slot)
        read_from_swap(fault, frame);
    else if (fault->region->file)
        read_from_file(fault, frame);
    else
        fill_with_zeros(fault, frame);

    /* The hold keeps the page from eviction while we sleep. Only a failed read takes it away. */
    while (pte_frame(pte_get(fault->space, fault->page)) == frame) {
        if (frame_usable(frame))
            return FAULT_SERVED;
        sleep_on(frame);
    }
    if (!fault->pool->isolated)
        CALL_HOOKS(read_failed, fault);
    return FAULT_RETRY;
}
