/* What fork, exec, exit and a switch of process do to an address space. */
#include "mm/sharing/space_life.h"

#include "mm/hard_cases/waiting_line.h"
#include "mm/sharing/cow.h"
#include "mm/sharing/mmap.h"
#include "mm/support/hooks.h"
#include "mm/support/kmem.h"

struct space *space_create(int pid)
{
    struct space *space = kmem_allocate(SPACE_BYTES);
    pte_t *directory = directory_create();
    struct pool *pool = space && directory ? share_open_pool() : NULL;

    if (!pool) {
        kmem_free(directory, PAGE_SIZE);
        kmem_free(space, SPACE_BYTES);
        return NULL;
    }
    space->pid = pid;
    space->directory = directory;
    space->pool = pool;
    space->watch.open = (struct open_page *)(space->mechanism_states + mechanism_space_bytes);
    spaces_append(space);
    load_balance();
    return space;
}

struct space *space_copy(struct space *parent, int pid)
{
    struct space *child = space_create(pid);

    if (!child)
        return NULL;
    child->heap_start = parent->heap_start;
    child->heap_end = parent->heap_end;
    watch_close(parent);
    for_each_region (region, parent, 0, KERNEL_BASE) {
        if (region->kind == REGION_ISOLATED)
            continue;
        if (!region_add(child, region) || !cow_share(parent, child, region->start, region->end)) {
            space_destroy(child);
            return NULL;
        }
    }
    return child;
}

void space_clear(struct space *space)
{
    for_each_region (region, space, 0, KERNEL_BASE)
        mmap_discard(space, region->start, region->end);
    mmap_drop_regions(space, 0, KERNEL_BASE);
    directory_free_tables(space->directory);
}

void space_destroy(struct space *space)
{
    if (space == active_space)
        space_activate(NULL);
    space_clear(space);
    spaces_remove(space);
    share_close_pool(space->pool);
    kmem_free(space->directory, PAGE_SIZE);
    kmem_free(space, SPACE_BYTES);
    load_balance();
    line_wake();
}

void space_activate(struct space *space)
{
    if (space == active_space)
        return;
    if (active_space)
        watch_leave(active_space);
    active_space = space;
    directory_activate(space ? space->directory : NULL);
}
