/* Two-level page tables (Intel SDM 3A, "32-Bit Paging"). An address is 10 bits of directory index,
 * 10 of table index and 12 of offset. A page-table entry says one of these things:
 *
 *   0                                 never touched: the page is zeros, or in its region's file
 *   DROPPED                           the same, but it has been touched: it was evicted clean
 *   slot  | SWAPPED                   on the swap disk
 *   frame | RESIDENT                  in a frame, but hidden, so that the next touch faults
 *   frame | RESIDENT | PRESENT | ...  in a frame, and the MMU may use it
 *
 * Only this file and usage_bits know those bits, and only pte_set writes an entry. `make lint`
 * checks that. Only a fault gives a page new rights: all else copies them, or takes them away. */
#pragma once

#include "mm/space.h"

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
#define PTE_SOFT_ACCESSED 0x400u /* only with soft-bits=1: faults keep these two instead */
#define PTE_SOFT_DIRTY    0x800u
#define PTE_WAS_ACCESSED  0x400u /* only with watch=N: ACCESSED was set, and has been cleared */

/* The MMU reads the first page of this. The rest is our own notes on each entry. */
struct page_table {
    pte_t entries[TABLE_ENTRIES];
    struct mapping *mappings[TABLE_ENTRIES]; /* of the resident pages, in their frames' lists */
    uint32_t last_uses[];                    /* only while working sets are kept */
};

/* ---- What an entry says ---- */

/* The frame that it names, or NULL. */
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

/* The slot that it names, or NO_SLOT. */
static inline slot_t pte_slot(pte_t entry)
{
    return entry & PTE_SWAPPED ? entry / PAGE_SIZE : NO_SLOT;
}

static inline bool pte_is_present(pte_t entry)
{
    return entry & PTE_PRESENT;
}

static inline bool pte_is_writable(pte_t entry)
{
    return entry & PTE_WRITABLE;
}

/* ---- New entries ---- */

static inline pte_t pte_for_frame(const struct frame *frame) /* hidden */
{
    return frame_address(frame) | PTE_RESIDENT;
}

static inline pte_t pte_for_evicted(slot_t slot)
{
    return slot ? slot * PAGE_SIZE | PTE_SWAPPED : PTE_DROPPED;
}

/* Hidden only so that its next touch is seen. Unlike page_hide, this leaves it its rights. */
static inline pte_t pte_hidden(pte_t entry)
{
    return entry & ~PTE_PRESENT;
}

static inline bool pte_has_rights(pte_t entry)
{
    return entry & PTE_USER;
}

static inline pte_t pte_for_kernel(const void *memory)
{
    return kernel_to_physical(memory) | PTE_PRESENT | PTE_WRITABLE;
}

/* ---- Finding an entry ---- */

/* The MMU's own walk. NULL if the page has no table yet. */
static inline pte_t *directory_walk(const pte_t *directory, vaddr_t page)
{
    pte_t directory_entry = directory[page / TABLE_SPAN];
    pte_t *table = physical_to_kernel(page_start(directory_entry));

    return directory_entry ? &table[page / PAGE_SIZE % TABLE_ENTRIES] : NULL;
}

static inline const pte_t *pte_find(const struct space *space, vaddr_t page)
{
    return directory_walk(space->directory, page);
}

/* The entry's value, which is 0 if the page has no table yet. */
static inline pte_t pte_get(const struct space *space, vaddr_t page)
{
    const pte_t *pte = pte_find(space, page);

    return pte ? *pte : 0;
}

static inline struct frame *page_in_use(const struct space *space, vaddr_t page)
{
    return pte_frame_in_use(pte_get(space, page));
}

/* The notes on an entry. A table starts on a page, so the entry's address leads to them. */
#define TABLE_OF(pte) ((struct page_table *)ROUND_DOWN((uintptr_t)(pte), PAGE_SIZE))

static inline struct mapping **pte_mapping(const pte_t *pte)
{
    return &TABLE_OF(pte)->mappings[pte - TABLE_OF(pte)->entries];
}

static inline uint32_t *pte_last_use(const pte_t *pte)
{
    return &TABLE_OF(pte)->last_uses[pte - TABLE_OF(pte)->entries];
}

/* The first page from `page` on whose entry is not 0, or `end`. */
vaddr_t pte_next_used(const struct space *space, vaddr_t page, vaddr_t end);

#define for_each_used_page(page, space, start, end)                                                \
    for (vaddr_t page = pte_next_used(space, start, end); (page) < (end);                          \
         (page) = pte_next_used(space, (page) + PAGE_SIZE, end))

/* ---- Changing an entry ---- */

/* Like pte_find, but it makes the table if there is none. NULL if memory is short. */
const pte_t *pte_create(struct space *space, vaddr_t page);

/* Changes an entry that exists, and keeps the TLB in step. */
void pte_set(struct space *space, vaddr_t page, pte_t entry);

/* These take rights away. page_show, in usage_bits.h, gives them. */
void page_write_protect(struct space *space, vaddr_t page); /* its next write faults */
void page_hide(struct space *space, vaddr_t page);          /* its next touch faults */
void frame_hide(struct frame *frame);                       /* every page that maps it */
void page_hide_to_watch(struct space *space, vaddr_t page); /* it keeps its rights */

/* ---- Directories ---- */

extern pte_t kernel_directory[TABLE_ENTRIES]; /* boot/entry.S; each process has its top quarter */

pte_t *directory_create(void);                /* one page from kmem, or NULL */
void directory_activate(pte_t *directory);    /* NULL for the kernel's alone */
void directory_free_tables(pte_t *directory); /* whose entries must all be 0 */
unsigned directory_count_tables(const pte_t *directory);
