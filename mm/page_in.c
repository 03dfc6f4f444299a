/* Steps 1 and 3 of a fault: finds where the page is, and fills a frame from there. */
#include "mm/page_in.h"

#include "mm/disk_transfer.h"
#include "mm/mapping.h"
#include "mm/observer.h"
#include "mm/sharing/file_pages.h"
#include "mm/support/counters.h"
#include "mm/support/fault_hooks.h"
#include "mm/support/kmem.h"
#include "mm/swap.h"

struct place page_locate(const struct fault *fault)
{
    struct place place = {NOWHERE, fault->space, fault->page};

    if (fault->region->object) /* such as the program's code, which starts IN_FILE */
        place = file_place(fault);

    pte_t entry = pte_get(place.space, place.page);
    if (pte_slot(entry)) {
        place.kind = slot_table[pte_slot(entry)].bad ? LOST : IN_SLOT;
        place.frame = slot_table[pte_slot(entry)].frame; /* if a sharer has read it back */
    } else if (pte_frame(entry)) {
        place.frame = pte_frame(entry);
    } else if (mechanisms_on) {
        place.frame = mechanisms_find_page(fault);
    }
    if (place.frame)
        place.kind = IN_FRAME;
    return place;
}

/* From here on, this is a page fault as the textbook counts them. */
static void begin_load(struct fault *fault, struct frame *frame, const struct place *place)
{
    COUNT(fault, faults);
    OBSERVE(EVENT_LOAD_BEGINS, .fault = fault);
    instruction_hold(fault);          /* so that nobody evicts the page before we wake */
    if (place->space != fault->space) /* a file's page has two entries, and `place` is the other */
        mapping_add(fault->space, fault->page, frame);
}

void page_in_attach(struct space *space, vaddr_t page, struct frame *frame)
{
    slot_attach(frame, pte_slot(pte_get(space, page)));
    mapping_add(space, page, frame);
    frame->reading = true;
    COUNT(frame->mappings, page_ins);
    if (frame->home)
        COUNT(frame->mappings, shared_page_ins);
}

static void read_from_swap(struct fault *fault, struct frame *frame, const struct place *place)
{
    page_in_attach(place->space, place->page, frame);
    if (mechanisms_on)
        mechanisms_start_read(fault, frame, place); /* read-ahead may add pages of its own */
    else
        transfer_start(TRANSFER_READ, &frame, 1);
}

static void fill_with_zeros(struct fault *fault, struct frame *frame, const struct place *place)
{
    page_zero(frame_bytes(frame));
    mapping_add(place->space, place->page, frame);
    pool_admit(frame);
    COUNT(fault, zero_fills);
}

enum fault_outcome page_in(struct fault *fault, struct frame *frame)
{
    struct place place = page_locate(fault); /* again, as we may have slept to get the frame */

    switch (place.kind) {
    case IN_SLOT:
        begin_load(fault, frame, &place);
        read_from_swap(fault, frame, &place);
        break;
    case IN_FILE:
        begin_load(fault, frame, &place);
        file_start_read(fault, frame, &place);
        break;
    case NOWHERE:
        begin_load(fault, frame, &place);
        fill_with_zeros(fault, frame, &place);
        break;
    case LOST:
        frame_free_if_unused(frame);
        return FAULT_DISK_ERROR;
    case IN_FRAME: /* meanwhile, another process has fetched the page */
    case CUT_OFF:  /* or has cut its file short */
        COUNT(fault, soft_faults);
        frame_free_if_unused(frame);
        return FAULT_RETRY;
    }

    /* Wait for the disk. A read that fails takes the frame away from the page. */
    while (pte_frame(pte_get(fault->space, fault->page)) == frame) {
        if (frame_usable(frame))
            return FAULT_SERVED;
        sleep_on(frame);
    }
    if (mechanisms_on)
        mechanisms_read_failed(fault, &place);
    return FAULT_RETRY; /* and the next fault may find it LOST */
}
