/* The page-fault handler. Start reading at page_fault: it is the textbook's four steps.
 *
 *   the page is                              so the fault                     in
 *   ---------------------------------------  -------------------------------  ----------------
 *   in no region, or the access is refused   ends the process                 check_access
 *   in a frame, but not present              only maps it: a soft fault       soft_fault
 *   in a frame that a write must not change  copies it first                  map_page
 *   in a swap slot                           gets a frame, and reads the slot page_in.c
 *   in a file                                gets a frame, and reads the file page_in.c
 *   nowhere yet                              gets a frame, and zeroes it      page_in.c
 */
#include "mm/fault.h"

#include "lib/linux.h"
#include "mm/allocation/standby.h"
#include "mm/frame_obtain.h"
#include "mm/mapping.h"
#include "mm/observer.h"
#include "mm/page_in.h"
#include "mm/sharing/cow.h"
#include "mm/sharing/file_pages.h"
#include "mm/support/counters.h"
#include "mm/support/fault_hooks.h"

/* Is the access legal? If so, the page now has a page table. */
static enum fault_outcome check_access(struct fault *fault)
{
    struct region *region = fault->region = region_reach(fault->space, fault->address);

    if (!region)
        return FAULT_UNMAPPED;
    if (region->protection == PROT_NONE || (fault->write && !(region->protection & PROT_WRITE)))
        return FAULT_FORBIDDEN;
    fault->pool = space_pool(fault->space, fault->page);
    fault->entry_before = pte_get(fault->space, fault->page);
    if (!fault->entry_before && !pte_create(fault->space, fault->page))
        return FAULT_NO_TABLE;
    return region->object ? file_check_access(fault) : FAULT_SERVED;
}

/* Lets the access go ahead, on a page that is in a usable frame. May sleep, to copy it. */
static enum fault_outcome map_page(struct fault *fault, struct frame *frame)
{
    if (fault->write && !fault->region->shared && frame_is_shared(frame)) {
        enum fault_outcome outcome = cow_unshare(fault, frame);

        if (outcome != FAULT_SERVED)
            return outcome;
    }
    page_grant(fault->space, fault->page, fault->region, TOUCH(fault->write));
    return FAULT_SERVED;
}

/* The page is in memory: hidden, read-only, freed but not yet reused, or brought in by another
 * process that shares it. May sleep. */
static enum fault_outcome soft_fault(struct fault *fault, struct frame *frame)
{
    COUNT(fault, soft_faults);
    if (!pte_frame(fault->entry_before) && !mapping_add(fault->space, fault->page, frame))
        return FAULT_NO_TABLE; /* a sharer's frame, which we could not map too */
    if (!frame_usable(frame) && !standby_reclaim(fault, frame))
        return FAULT_RETRY; /* it was on its way to or from the disk, and we have waited */
    return map_page(fault, frame);
}

static enum fault_outcome page_fault(struct fault *fault)
{
    /* 1. Find the page. */
    struct place place = page_locate(fault);
    if (place.kind == IN_FRAME)
        return soft_fault(fault, place.frame);

    /* 2. Get a frame: a free one, or else a victim's, which is written out first if it is dirty. */
    struct frame *frame = frame_obtain(fault);
    if (!frame)
        return FAULT_KILLED;

    /* 3. Read the page into it, from swap or from its file; or fill it with zeros. */
    enum fault_outcome outcome = page_in(fault, frame);
    if (outcome != FAULT_SERVED)
        return outcome;

    /* 4. Map it. Returning from the trap restarts the instruction. */
    return map_page(fault, frame);
}

enum fault_outcome fault_handle(struct fault *fault)
{
    fault->page = page_start(fault->address);
    if (settings.watching && watch_begin_fault(fault)) /* a policy such as LRU hid the page */
        return FAULT_SERVED;

    enum fault_outcome outcome = check_access(fault);
    if (outcome != FAULT_SERVED)
        return outcome;

    OBSERVE(EVENT_FAULT_BEGINS, .fault = fault);
    instruction_begin(fault); /* if it is a new one, the pages held for the last can go */
    outcome = page_fault(fault);
    if (mechanisms_on)
        mechanisms_after_fault(fault, outcome);
    if (settings.watching && outcome == FAULT_SERVED)
        watch_note(fault);
    OBSERVE(EVENT_FAULT_ENDS, .fault = fault);
    return outcome;
}
