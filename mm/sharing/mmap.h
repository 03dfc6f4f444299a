/* Changing the shape of an address space. Ranges are whole pages of user memory. An int that is
 * returned is 0 or a negative error number. Nothing here sleeps. */
#pragma once

#include "mm/space.h"

/* Adds a region like `model`, in place of whatever was there. */
int mmap_add(struct space *space, const struct region *model);
int mmap_remove(struct space *space, vaddr_t start, vaddr_t end);
int mmap_protect(struct space *space, vaddr_t start, vaddr_t end, unsigned protection);

/* Moves pages that lie in one region to `to`, where they begin a region of `new_size` bytes that
 * replaces whatever was there. No page is copied: only entries move. */
int mmap_move(struct space *space, vaddr_t start, vaddr_t end, vaddr_t to, size_t new_size);

/* An isolated range keeps its shape: the functions above refuse to touch it. */
bool mmap_touches_isolated(const struct space *space, vaddr_t start, vaddr_t end);

/* Frees the pages in a range. Its regions stay, so the pages start afresh if touched again. */
void mmap_discard(struct space *space, vaddr_t start, vaddr_t end);

/* Removes the regions that lie in a range, whose pages must be gone already. */
void mmap_drop_regions(struct space *space, vaddr_t start, vaddr_t end);
