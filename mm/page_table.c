/* Walks and edits page tables as the MMU sees them. */
#include "mm/page_table.h"

#include "drivers/cpu.h"
#include "lib/string.h"
#include "mm/support/kmem.h"

#define USER_TABLES (KERNEL_BASE / TABLE_SPAN)

static pte_t *active = kernel_directory;

static size_t table_bytes(void)
{
    return sizeof(struct page_table) + (working_sets_kept() ? TABLE_ENTRIES * sizeof(uint32_t) : 0);
}

pte_t *directory_create(void)
{
    pte_t *directory = kmem_allocate(PAGE_SIZE);

    if (directory)
        memcpy(directory + USER_TABLES, kernel_directory + USER_TABLES,
               (TABLE_ENTRIES - USER_TABLES) * sizeof(pte_t));
    return directory;
}

void directory_activate(pte_t *directory)
{
    active = directory ? directory : kernel_directory;
    WRITE_CR(3, kernel_to_physical(active)); /* which also empties the TLB */
}

void directory_free_tables(pte_t *directory)
{
    for (unsigned i = 0; i < USER_TABLES; i++) {
        if (directory[i])
            kmem_free(physical_to_kernel(page_start(directory[i])), table_bytes());
        directory[i] = 0;
    }
    if (directory == active)
        directory_activate(directory);
}

unsigned directory_count_tables(const pte_t *directory)
{
    unsigned count = 0;

    for (unsigned i = 0; i < USER_TABLES; i++)
        count += directory[i] != 0;
    return count;
}

const pte_t *pte_create(struct space *space, vaddr_t page)
{
    pte_t *directory_entry = &space->directory[page / TABLE_SPAN];

    if (!*directory_entry) {
        pte_t *table = kmem_allocate_for_fault(table_bytes());

        if (!table)
            return NULL;
        /* The directory allows everything, and leaves each page's rights to its own entry. */
        *directory_entry = kernel_to_physical(table) | PTE_PRESENT | PTE_WRITABLE | PTE_USER;
    }
    return pte_find(space, page);
}

void pte_set(struct space *space, vaddr_t page, pte_t entry)
{
    pte_t *pte = directory_walk(space->directory, page), old = *pte;

    *pte = entry;
    /* The TLB remembers a present entry's frame and rights, and that ACCESSED and DIRTY are set
     * already. Left there, it would let the program use a frame or dirty a page unseen. */
    if (old & PTE_PRESENT && entry != old && space->directory == active)
        cpu_flush_page(page);
}

void page_write_protect(struct space *space, vaddr_t page)
{
    pte_set(space, page, pte_get(space, page) & ~PTE_WRITABLE);
}

void page_hide(struct space *space, vaddr_t page)
{
    pte_set(space, page, pte_get(space, page) & ~(PTE_PRESENT | PTE_WRITABLE | PTE_USER));
}

void page_hide_to_watch(struct space *space, vaddr_t page)
{
    pte_set(space, page, pte_hidden(pte_get(space, page)));
}

void frame_hide(struct frame *frame)
{
    for_each_mapping (mapping, frame)
        page_hide(mapping->space, mapping->page);
}

/* The first of the entries from `at` to `end` that is not 0, or `end`. Most are 0. */
static const pte_t *first_used(const pte_t *at, const pte_t *end)
{
    while (end - at >= 8 && !(at[0] | at[1] | at[2] | at[3] | at[4] | at[5] | at[6] | at[7]))
        at += 8;
    while (at < end && !*at)
        at++;
    return at;
}

vaddr_t pte_next_used(const struct space *space, vaddr_t page, vaddr_t end)
{
    while (page < end) {
        const pte_t *pte = pte_find(space, page);
        vaddr_t table_end = MIN(ROUND_DOWN(page, TABLE_SPAN) + TABLE_SPAN, end);

        if (pte) {
            page += (first_used(pte, pte + pages_for(table_end - page)) - pte) * PAGE_SIZE;
            if (page < table_end)
                return page;
        } else {
            const pte_t *directory = space->directory, *last = &directory[(end - 1) / TABLE_SPAN];

            page = (first_used(&directory[page / TABLE_SPAN + 1], last) - directory) * TABLE_SPAN;
        }
    }
    return end;
}
