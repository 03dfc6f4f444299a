/* The page-fault handler. Start reading at page_fault: it is the textbook's four steps. */
#include "mm/fault.h"

#include "lib/linux.h"
#include "mm/counters.h"
#include "mm/cow.h"
#include "mm/frame_obtain.h"
#include "mm/mapping.h"
#include "mm/observer.h"
#include "mm/page_in.h"

/* Is the access legal? If so, the page now has an entry. */
static enum fault_outcome check_access(struct fault *fault)
{
    struct region *region = fault->region = region_reach(fault->space, fault->address);

    if (!region)
        return FAULT_UNMAPPED;
    if (region->protection == PROT_NONE || (fault->write && !(region->protection & PROT_WRITE)))
        return FAULT_FORBIDDEN;
    if (region_is_past_end(region, fault->page))
        return FAULT_PAST_FILE;
    if (!pte_create(fault->space, fault->page) ||
        (region->object && !object_reach(region->object, region_offset(region, fault->page))))
        return FAULT_NO_TABLE;
    fault->pool = space_pool(fault->space, fault->page);
    fault->entry_before = pte_get(fault->space, fault->page);
    return FAULT_SERVED;
}

/* Lets the access go ahead, on a page that is in a usable frame. May sleep, to copy it. */
static enum fault_outcome map_page(struct fault *fault, struct frame *frame)
{
    if (fault->write && !fault->region->shared && frame_is_shared(frame)) {
        enum fault_outcome outcome = cow_unshare(fault, frame);

        if (outcome != FAULT_SERVED)
            return outcome;
    }
    page_grant(fault->space, fault->page, fault->region, fault->write);
    return FAULT_SERVED;
}

/* The page is in memory: hidden, read-only, freed but not yet reused, or brought in by another
 * process that shares it. May sleep. */
static enum fault_outcome soft_fault(struct fault *fault, struct frame *frame)
{
    COUNT(fault, soft_faults);
    if (!pte_frame(pte_get(fault->space, fault->page)) &&
        !mapping_add(fault->space, fault->page, frame))
        return FAULT_NO_TABLE;

    if (frame->state == FRAME_ARRIVING || frame->claimed) {
        sleep_on(frame); /* in transit: anything may have become of it when we wake */
        return FAULT_RETRY;
    }
    if (!frame_usable(frame)) {
        COUNT(fault, reclaims);
        instruction_hold(fault);
        frame_recall(frame, fault->pool);
    }
    return map_page(fault, frame);
}

static enum fault_outcome page_fault(struct fault *fault)
{
    /* 1. Find the page. */
    struct frame *frame = page_find_in_memory(fault);
    if (frame)
        return soft_fault(fault, frame);

    /* 2. Get a frame: a free one, or else a victim's, which is written out first if it is dirty. */
    frame = frame_obtain(fault);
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
    if (watching() && watch_begin_fault(fault)) /* a policy such as LRU has hidden the page */
        return FAULT_SERVED;

    enum fault_outcome outcome = check_access(fault);
    if (outcome != FAULT_SERVED)
        return outcome;

    OBSERVE(EVENT_FAULT_BEGINS, .fault = fault);
    instruction_begin(fault); /* if it is a new one, the pages held for the last can go */
    outcome = page_fault(fault);

    /* In the plain pager, with a policy such as clock, the rest does nothing. */
    if (outcome == FAULT_SERVED && !fault->pool->isolated)
        CALL_HOOKS(after_fault, fault);
    frames_replenish();
    if (outcome == FAULT_SERVED)
        watch_note(fault);
    OBSERVE(EVENT_FAULT_ENDS, .fault = fault);
    return outcome;
}
