/* The hooks of a fault. None is called for a page of an isolated pool. */
#include "mm/support/fault_hooks.h"

#include "mm/disk_transfer.h"

struct frame *mechanisms_find_page(const struct fault *fault)
{
    struct frame *frame = NULL;

    for_each_mechanism_with (find_page, each)
        if (!frame && !fault->pool->isolated && !fault->region->object)
            WITHOUT_SLEEP(find_page, frame = each->find_page(fault));
    return frame;
}

/* For a read, a mechanism is shown the entry that names the slot, which may be an object's. */
static struct fault as_if_at(const struct fault *fault, const struct place *place)
{
    struct fault shown = *fault;

    shown.space = place->space;
    shown.page = place->page;
    return shown;
}

void mechanisms_start_read(const struct fault *fault, struct frame *frame,
                           const struct place *place)
{
    struct fault shown = as_if_at(fault, place);
    struct frame *frames[TRANSFER_PAGES];
    unsigned count = 1;

    frames[0] = frame;
    for_each_mechanism_with (extend_read, each)
        count = fault->pool->isolated ? count : each->extend_read(&shown, frames, count);
    transfer_start(TRANSFER_READ, frames, count);
}

void mechanisms_read_failed(const struct fault *fault, const struct place *place)
{
    struct fault shown = as_if_at(fault, place);

    if (!fault->pool->isolated)
        CALL_HOOKS(read_failed, &shown);
}

void mechanisms_after_fault(const struct fault *fault, enum fault_outcome outcome)
{
    if (outcome == FAULT_SERVED && !fault->pool->isolated)
        CALL_HOOKS(after_fault, fault);
    if (frames_free() <= settings.frames_kept_free)
        CALL_HOOKS(frames_short);
}
