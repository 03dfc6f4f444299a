/* What the kernel's code expects of a machine that has no MMU. R and M are the frame's own fields,
 * and memory comes from the C library. */
#include <stdlib.h>

#include "mm/pool.h"
#include "mm/support/kmem.h"

void *kmem_allocate(size_t size)
{
    return calloc(1, size);
}

void kmem_free(void *block, size_t size)
{
    free(block);
}

bool frame_referenced(const struct frame *frame)
{
    return frame->referenced;
}

void frame_clear_referenced(struct frame *frame)
{
    frame->referenced = false;
}

bool frame_dirty(const struct frame *frame)
{
    return frame->dirty || frame->writing;
}

/* Here a fault is only the name of its page. */
page_id_t pool_faulting_page(const struct pool *pool)
{
    return pool->fault ? *(const page_id_t *)pool->fault : NO_FAULTING_PAGE;
}
