/* Large blocks are runs of pages from a bitmap. Small ones are cut from pages, a list to a size. */
#include "mm/support/kmem.h"

#include "drivers/cpu.h"
#include "lib/bitmap.h"
#include "lib/string.h"
#include "lib/upcalls.h"

#define MOST_PAGES ((DEVICE_BASE - KERNEL_BASE) / PAGE_SIZE)
#define SMALLEST   16u

#define TABLES_PAGES 256 /* kept back, for processes to touch new pages with */
#define PLENTY_PAGES MIN(2048, pages.size / 8)

static uint32_t page_words[BITMAP_BYTES(MOST_PAGES) / sizeof(uint32_t)];
static struct bitmap pages = {.words = page_words};
static unsigned free_pages;
static size_t in_use;

struct small_block {
    struct small_block *next;
};

static struct small_block *small_blocks[8]; /* free blocks of 16, 32, ... 2048 bytes */

void kmem_add(paddr_t start, paddr_t end)
{
    uint32_t first = pages_for(start);
    uint32_t last = MIN(end / PAGE_SIZE, MOST_PAGES);

    if (!pages.size)
        memset(page_words, 0xff, sizeof page_words);
    if (first < last) {
        pages.size = MAX(pages.size, last);
        bitmap_give_back(&pages, first, last - first);
        free_pages += last - first;
    }
}

static unsigned order_for(size_t size)
{
    unsigned order = 0;

    while (SMALLEST << order < size)
        order++;
    return order;
}

static void *take_pages(unsigned count, unsigned reserve)
{
    uint32_t first = free_pages < count + reserve ? BITMAP_FULL : bitmap_take(&pages, 0, count);

    if (first == BITMAP_FULL)
        return NULL;
    free_pages -= count;
    return physical_to_kernel(first * PAGE_SIZE);
}

static void put_small(void *memory, unsigned order)
{
    struct small_block *block = memory;

    block->next = small_blocks[order];
    small_blocks[order] = block;
}

static void *take_small(unsigned order, unsigned reserve)
{
    if (free_pages < reserve)
        return NULL; /* the free blocks may have been cut from the reserve */

    char *page = small_blocks[order] ? NULL : take_pages(1, reserve);
    for (size_t offset = 0; page && offset < PAGE_SIZE; offset += SMALLEST << order)
        put_small(page + offset, order);

    struct small_block *block = small_blocks[order];
    if (block)
        small_blocks[order] = block->next;
    return block;
}

static void *allocate(size_t size, unsigned reserve)
{
    void *block = size > PAGE_SIZE / 2 ? take_pages(pages_for(size), reserve)
                                       : take_small(order_for(size), reserve);

    if (!block)
        return NULL;
    in_use += size;
    return memset(block, 0, size);
}

void *kmem_allocate(size_t size)
{
    return allocate(size, TABLES_PAGES);
}

void *kmem_allocate_for_fault(size_t size)
{
    return allocate(size, 0);
}

void *kmem_allocate_at_boot(size_t size, const char *purpose)
{
    void *block = kmem_allocate(size);

    if (!block)
        panic("this machine lacks the %zu bytes of memory for %s", size, purpose);
    return block;
}

void *kmem_allocate_raw(size_t size)
{
    return take_pages(pages_for(size), TABLES_PAGES);
}

void kmem_free(void *block, size_t size)
{
    if (!block)
        return;
    in_use -= size;
    if (size > PAGE_SIZE / 2) {
        bitmap_give_back(&pages, kernel_to_physical(block) / PAGE_SIZE, pages_for(size));
        free_pages += pages_for(size);
    } else {
        put_small(block, order_for(size));
    }
}

size_t kmem_in_use(void)
{
    return in_use;
}

bool kmem_is_short(void)
{
    return free_pages < TABLES_PAGES;
}

bool kmem_is_plentiful(void)
{
    return free_pages >= TABLES_PAGES + PLENTY_PAGES;
}

void page_zero(void *page)
{
    cpu_zero(page, PAGE_SIZE);
}

void page_fill(void *page, const char *bytes, uint32_t size, uint32_t offset)
{
    size_t count = offset < size ? MIN(size - offset, PAGE_SIZE) : 0;

    if (count == PAGE_SIZE)
        return cpu_copy(page, bytes + offset, PAGE_SIZE);
    page_zero(page);
    if (count > 0)
        memcpy(page, bytes + offset, count);
}
