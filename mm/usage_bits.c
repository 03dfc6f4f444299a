/* Reads and clears R and M. With soft-bits=1, clearing a bit also takes away the right that it
 * stands for, so the next such access faults and page_grant sets the bit again. */
#include "mm/usage_bits.h"

#include "mm/observer.h"
#include "mm/space.h"

static bool any_entry_has(const struct frame *frame, pte_t bit)
{
    for_each_mapping (mapping, frame)
        if (pte_get(mapping->space, mapping->page) & bit)
            return true;
    return false;
}

bool frame_referenced(const struct frame *frame)
{
    return frame->referenced || any_entry_has(frame, accessed_bit());
}

/* A page is dirty until its write has ended. */
bool frame_dirty(const struct frame *frame)
{
    return frame->dirty || frame->writing || any_entry_has(frame, dirty_bit());
}

/* Returns whether the bit was set. */
static bool take_bit(const struct mapping *mapping, pte_t bit, pte_t right)
{
    pte_t entry = pte_get(mapping->space, mapping->page);

    if (entry & bit)
        pte_set(mapping->space, mapping->page, entry & ~bit & ~(settings.soft_bits ? right : 0));
    return entry & bit;
}

void bits_collect_accessed(struct frame *frame, const struct mapping *mapping)
{
    if (take_bit(mapping, accessed_bit(), PTE_PRESENT)) {
        frame->referenced = true;
        if (settings.watch)
            *pte_find(mapping->space, mapping->page) |= PTE_WAS_ACCESSED;
        CALL_HOOKS(page_used, frame);
        working_set_note(mapping->space, mapping->page);
    }
}

void bits_collect_dirty(struct frame *frame, const struct mapping *mapping)
{
    if (take_bit(mapping, dirty_bit(), PTE_WRITABLE)) {
        frame->dirty = true;
        OBSERVE(EVENT_FOUND_DIRTY, mapping->space, mapping->page);
    }
}

void frame_clear_referenced(struct frame *frame)
{
    for_each_mapping (mapping, frame)
        bits_collect_accessed(frame, mapping);
    frame->referenced = false;
    if (settings.references_needed)
        frame_hide(frame); /* an observer must see the touch that sets R again */
}

void frame_clear_dirty(struct frame *frame)
{
    for_each_mapping (mapping, frame)
        bits_collect_dirty(frame, mapping);
    frame->dirty = false;
}
