/* R and M: has a page been referenced, and has it been modified? The CPU keeps them for each
 * page-table entry, as ACCESSED and DIRTY, but a policy asks about a frame. A frame's bit is the OR
 * of its entries' bits, and of those collected from them earlier. policy.h declares
 * frame_referenced, frame_clear_referenced and frame_dirty. */
#pragma once

#include "mm/page_table.h"

#define PTE_R (settings.soft_bits ? PTE_SOFT_ACCESSED : PTE_ACCESSED)
#define PTE_M (settings.soft_bits ? PTE_SOFT_DIRTY : PTE_DIRTY)

enum touch {
    TOUCH_NONE,
    TOUCH_READ,
    TOUCH_WRITE
};

#define TOUCH(is_write) ((is_write) ? TOUCH_WRITE : TOUCH_READ)

/* Makes a resident page present, with the R and M of a touch that is about to be restarted. With
 * `may_write`, it also becomes writable. */
void page_show(struct space *space, vaddr_t page, enum touch touch, bool may_write);

/* These move bits from an entry to its frame. R and M stay as they were, but the entry will show
 * afresh whether the page is used from now on. */
void bits_collect_accessed(struct frame *frame, const struct mapping *mapping);
void bits_collect_dirty(struct frame *frame, const struct mapping *mapping);

void frame_clear_dirty(struct frame *frame);

/* ---- For mm/watch/ ---- */

static inline bool pte_is_referenced(pte_t entry)
{
    return entry & PTE_R;
}

static inline bool pte_is_dirty(pte_t entry)
{
    return entry & PTE_M;
}

/* With watch=N: has it been used since the watch last looked, even if a policy has cleared R? */
static inline bool pte_was_used(pte_t entry)
{
    return entry & (PTE_ACCESSED | PTE_WAS_ACCESSED);
}

static inline pte_t pte_forgetting_use(pte_t entry)
{
    return entry & ~PTE_WAS_ACCESSED;
}

/* bits_collect_accessed, but it leaves no such note. Returns whether R was set. */
bool bits_collect_use(struct frame *frame, const struct mapping *mapping);
