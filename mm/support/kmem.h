/* The kernel's own memory, which is never paged: page tables, stacks, small records. */
#pragma once

#include "lib/address.h"

/* At boot: hands over a stretch of unused physical memory. */
void kmem_add(paddr_t start, paddr_t end);

/* Zeroed memory, aligned to its size rounded up to a power of two, or to a page. Returns NULL
 * while some is still left, since a call can fail with an error but a fault cannot. */
void *kmem_allocate(size_t size);
/* The same for a page table or a mapping, without which a process dies. It goes on for longer. */
void *kmem_allocate_for_fault(size_t size);
/* The same for a table that the kernel cannot start without. It panics if memory is short. */
void *kmem_allocate_at_boot(size_t size, const char *purpose);
/* Whole pages, not zeroed, for the large tables made at boot; or NULL. */
void *kmem_allocate_raw(size_t size);

void kmem_free(void *block, size_t size); /* NULL is allowed */
size_t kmem_in_use(void);
bool kmem_is_short(void); /* if not, kmem_allocate can reuse a small block that was just freed */
bool kmem_is_plentiful(void); /* if not, files must leave the rest to processes */

void page_zero(void *page);
/* With the bytes from `offset` on, and zeros past the `size` that there are. */
void page_fill(void *page, const char *bytes, uint32_t size, uint32_t offset);
