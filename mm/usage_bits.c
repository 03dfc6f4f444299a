/* Reads and clears R and M. With soft-bits=1, clearing a bit also takes away the right that it
 * stands for, so the next such access faults and page_show sets the bit again. */
#include "mm/usage_bits.h"

#include "mm/observer.h"

void page_show(struct space *space, vaddr_t page, enum touch touch, bool may_write)
{
    pte_t entry = pte_get(space, page) | PTE_PRESENT | PTE_USER;

    /* The CPU would set these as the access restarts. But a tick or another fault may come first,
     * and the policy should already see the reference that caused this one. */
    if (touch != TOUCH_NONE)
        entry |= touch == TOUCH_WRITE ? PTE_R | PTE_M : PTE_R;
    /* Without the CPU's dirty bit, the first write has to fault. */
    if (may_write && (!settings.soft_bits || entry & PTE_M))
        entry |= PTE_WRITABLE;
    pte_set(space, page, entry);
    OBSERVE_TRAP(EVENT_PRESENT, space, page);
}

static bool any_entry_has(const struct frame *frame, pte_t bit)
{
    for_each_mapping (mapping, frame)
        if (pte_get(mapping->space, mapping->page) & bit)
            return true;
    return false;
}

bool frame_referenced(const struct frame *frame)
{
    return frame->referenced || any_entry_has(frame, PTE_R);
}

/* A page is dirty until its write has ended. */
bool frame_dirty(const struct frame *frame)
{
    return frame->dirty || frame->writing || any_entry_has(frame, PTE_M);
}

/* Returns whether the bit was set. */
static bool take_bit(const struct mapping *mapping, pte_t bit, pte_t right)
{
    pte_t entry = pte_get(mapping->space, mapping->page);

    if (entry & bit)
        pte_set(mapping->space, mapping->page, entry & ~bit & ~(settings.soft_bits ? right : 0));
    return entry & bit;
}

bool bits_collect_use(struct frame *frame, const struct mapping *mapping)
{
    if (!take_bit(mapping, PTE_R, PTE_PRESENT | PTE_USER))
        return false;
    frame->referenced = true;
    CALL_HOOKS(page_used, frame);
    working_set_note(mapping->space, mapping->page);
    return true;
}

void bits_collect_accessed(struct frame *frame, const struct mapping *mapping)
{
    if (bits_collect_use(frame, mapping) && settings.watch)
        pte_set(mapping->space, mapping->page,
                pte_get(mapping->space, mapping->page) | PTE_WAS_ACCESSED);
}

void bits_collect_dirty(struct frame *frame, const struct mapping *mapping)
{
    if (take_bit(mapping, PTE_M, PTE_WRITABLE)) {
        frame->dirty = true;
        OBSERVE(EVENT_FOUND_DIRTY, mapping->space, mapping->page);
    }
}

void frame_clear_referenced(struct frame *frame)
{
    for_each_mapping (mapping, frame)
        bits_collect_accessed(frame, mapping);
    frame->referenced = false;
    /* Observers must see the touch that sets R again. But a policy that sees references would count
     * it too, and only an observer that records every bit, as a trace does, is worth that. */
    if (policy.on_reference ? settings.writes_needed : settings.references_needed)
        for_each_mapping (mapping, frame)
            page_hide_to_watch(mapping->space, mapping->page);
}

void frame_clear_dirty(struct frame *frame)
{
    for_each_mapping (mapping, frame)
        bits_collect_dirty(frame, mapping);
    frame->dirty = false;
}
