/* Two-level page tables (Intel SDM 3A, 4.3). An address is 10 bits of directory index, 10 of table
 * index and 12 of offset. A page-table entry says one of these things:
 *
 *   0                                 never touched: the page is zeros, or in its region's file
 *   DROPPED                           evicted while clean: the same
 *   slot  | SWAPPED                   on the swap disk
 *   frame | RESIDENT                  in a frame, but hidden, so that the next touch faults
 *   frame | RESIDENT | PRESENT | ...  in a frame, and the MMU may use it
 *
 * Only a fault gives a page new rights: all else copies them, as fork does, or takes them away. */
#pragma once

#include "mm/frame.h"

typedef uint32_t pte_t;

#define TABLE_ENTRIES 1024u
#define TABLE_SPAN    (TABLE_ENTRIES * PAGE_SIZE)

/* The CPU's bits. It sets ACCESSED and DIRTY itself, as it fills the TLB. */
#define PTE_PRESENT  0x001u
#define PTE_WRITABLE 0x002u
#define PTE_USER     0x004u
#define PTE_ACCESSED 0x020u
#define PTE_DIRTY    0x040u

/* Ours. The CPU ignores bits 9 to 11, and all of an entry that is not present. */
#define PTE_SWAPPED       0x008u
#define PTE_DROPPED       0x010u
#define PTE_RESIDENT      0x200u
#define PTE_SOFT_ACCESSED 0x400u /* with soft-bits=1, faults keep these two instead */
#define PTE_SOFT_DIRTY    0x800u
#define PTE_WAS_ACCESSED  0x400u /* with watch=N: ACCESSED was cleared before the watch saw it */

/* The frame that an entry names, or NULL. */
static inline struct frame *pte_frame(pte_t entry)
{
    return entry & PTE_RESIDENT ? &frame_table[(entry - frames_start) / PAGE_SIZE] : NULL;
}

/* The same, but only if the frame is IN_USE. */
static inline struct frame *pte_frame_in_use(pte_t entry)
{
    struct frame *frame = pte_frame(entry);

    return frame && frame->state == FRAME_IN_USE ? frame : NULL;
}

/* The slot that an entry names, or NO_SLOT. */
static inline slot_t pte_slot(pte_t entry)
{
    return entry & PTE_SWAPPED ? entry / PAGE_SIZE : NO_SLOT;
}

/* The MMU knows nothing of what follows a table: a page with a word of ours for each entry. For a
 * resident page, that is the link in its frame's reverse map that points at its mapping. */
static inline struct mapping ***pte_link(pte_t *pte)
{
    return (struct mapping ***)(pte + TABLE_ENTRIES);
}

/* While working sets are kept, a second such page follows. */
static inline uint32_t *pte_last_use(pte_t *pte)
{
    return pte + 2 * TABLE_ENTRIES;
}

extern pte_t
    kernel_directory[TABLE_ENTRIES]; /* boot/entry.S; every directory has its top quarter */

pte_t *directory_create(void);                /* one page from kmem, or NULL */
void directory_activate(pte_t *directory);    /* NULL for the kernel's alone */
void directory_free_tables(pte_t *directory); /* whose entries must all be 0 */
unsigned directory_count_tables(const pte_t *directory);

/* The MMU's own walk. NULL if the page has no table yet. */
static inline pte_t *directory_walk(const pte_t *directory, vaddr_t page)
{
    pte_t directory_entry = directory[page / TABLE_SPAN];
    pte_t *table = physical_to_kernel(page_start(directory_entry));

    return directory_entry ? &table[page / PAGE_SIZE % TABLE_ENTRIES] : NULL;
}

/* space.h has pte_find and pte_get, which only look. */
pte_t *pte_create(struct space *space, vaddr_t page); /* NULL if memory is short */

/* Changes an entry that exists, and keeps the TLB in step. */
void pte_set(struct space *space, vaddr_t page, pte_t entry);

/* Takes PTE_PRESENT or PTE_WRITABLE away from a resident page, or hides all a frame's pages. */
void page_revoke(struct space *space, vaddr_t page, pte_t rights);
void frame_hide(struct frame *frame);

/* The first page from `page` on whose entry is not 0, or `end`. */
vaddr_t pte_next_used(const struct space *space, vaddr_t page, vaddr_t end);

#define for_each_used_page(page, space, start, end)                                                \
    for (vaddr_t page = pte_next_used(space, start, end); (page) < (end);                          \
         (page) = pte_next_used(space, (page) + PAGE_SIZE, end))
