/* A page comes from its swap slot if it has one; else from the bytes that its file was booted with;
 * else it is zeros. */
#include "mm/page_in.h"

#include "lib/linux.h"
#include "lib/string.h"
#include "mm/counters.h"
#include "mm/disk_transfer.h"
#include "mm/kmem.h"
#include "mm/mapping.h"
#include "mm/observer.h"
#include "mm/swap.h"

uint64_t page_ins_from_swap;

/* Does the region use its object's own frames, until a private write copies one? If not, each
 * fault copies the boot bytes at once, which saves a second frame for a program's data. */
static bool uses_frames_of_object(const struct region *region)
{
    return region->object && !region->file_end &&
           (region->shared || region->object->writable || !(region->protection & PROT_WRITE));
}

/* The same fault, on the entry that knows where the page is: the process's own, or its object's. */
static struct fault at_home(const struct fault *fault)
{
    struct fault home = *fault;
    pte_t entry = pte_get(fault->space, fault->page);

    if (!pte_frame(entry) && !pte_slot(entry) && uses_frames_of_object(fault->region)) {
        home.space = fault->region->object->pages;
        home.page = region_offset(fault->region, fault->page);
    }
    return home;
}

struct frame *page_find_in_memory(const struct fault *fault)
{
    pte_t entry = pte_get(fault->space, fault->page);

    if (fault->region->object && !pte_frame(entry)) {
        struct fault home = at_home(fault);

        entry = pte_get(home.space, home.page);
    }
    if (pte_frame(entry))
        return pte_frame(entry);
    if (pte_slot(entry))
        return slot_table[pte_slot(entry)].frame;
    return fault->region->object ? NULL : mechanisms_find_page(fault);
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
    page_ins_from_swap++;
    if (frame->home)
        COUNT(frame->mappings, shared_page_ins);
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

static uint32_t boot_bytes_end(const struct region *region)
{
    return region->file_end ? region->file_end : region->object ? region->object->boot_size : 0;
}

/* The files were loaded with the kernel, so this is a copy. The clock still charges for a read. */
static void read_from_file(struct fault *fault, struct frame *frame, uint32_t offset)
{
    const struct region *region = fault->region;

    page_fill(frame_bytes(frame), region->object->boot_bytes, boot_bytes_end(region), offset);
    mapping_add(fault->space, fault->page, frame);
    frame->reading = true;
    COUNT(frame->mappings, page_ins);
    transfer_start(TRANSFER_DELAY, &frame, 1, on_read);
}

static void fill_with_zeros(struct fault *fault, struct frame *frame)
{
    page_zero(frame_bytes(frame));
    mapping_add(fault->space, fault->page, frame);
    pool_admit(frame);
    COUNT(frame->mappings, zero_fills);
}

enum fault_outcome page_in(struct fault *fault, struct frame *frame)
{
    struct fault home = at_home(fault);
    slot_t slot = pte_slot(pte_get(home.space, home.page));
    uint32_t offset = region_offset(fault->region, fault->page);

    if (slot && slot_table[slot].bad) {
        frame_free_if_unused(frame);
        return FAULT_DISK_ERROR;
    }

    /* If we slept to get the frame, another process may have fetched the page, or cut its file. */
    if (page_find_in_memory(fault) || region_is_past_end(fault->region, fault->page)) {
        COUNT(fault, soft_faults);
        frame_free_if_unused(frame);
        return FAULT_RETRY;
    }

    COUNT(fault, faults);
    OBSERVE(EVENT_LOAD_BEGINS, .fault = fault);
    share_note_fault(fault->space); /* many faults can earn a process more frames */
    instruction_hold(fault);

    if (home.space != fault->space)
        mapping_add(fault->space, fault->page, frame); /* and then the object maps it too */
    if (slot)
        read_from_swap(&home, frame);
    else if (offset < boot_bytes_end(fault->region))
        read_from_file(&home, frame, offset);
    else
        fill_with_zeros(&home, frame);

    /* The hold keeps the page from eviction while we sleep. A failed read can take it away. */
    while (pte_frame(pte_get(fault->space, fault->page)) == frame) {
        if (frame_usable(frame))
            return FAULT_SERVED;
        sleep_on(frame);
    }
    if (!fault->pool->isolated)
        CALL_HOOKS(read_failed, &home);
    return FAULT_RETRY;
}
