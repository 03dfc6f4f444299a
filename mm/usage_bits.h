/* R and M. The CPU keeps them for each page-table entry; a policy asks about a frame. A frame's bit
 * is the OR of its entries' bits, and of those collected from them earlier. policy.h declares
 * frame_referenced, frame_clear_referenced and frame_dirty. */
#pragma once

#include "mm/page_table.h"
#include "mm/settings.h"

static inline pte_t accessed_bit(void)
{
    return settings.soft_bits ? PTE_SOFT_ACCESSED : PTE_ACCESSED;
}

static inline pte_t dirty_bit(void)
{
    return settings.soft_bits ? PTE_SOFT_DIRTY : PTE_DIRTY;
}

/* These move bits from an entry to its frame. R and M stay as they were, but the entry will show
 * afresh whether the page is used from now on. */
void bits_collect_accessed(struct frame *frame, const struct mapping *mapping);
void bits_collect_dirty(struct frame *frame, const struct mapping *mapping);

void frame_clear_dirty(struct frame *frame);
