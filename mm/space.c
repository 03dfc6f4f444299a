/* The life of an address space: created or copied, cleared, destroyed. */
#include "mm/space.h"

#include "mm/cow.h"
#include "mm/kmem.h"
#include "mm/mapping.h"
#include "mm/reference_string.h"
#include "mm/shortage.h"
#include "mm/swap.h"
#include "mm/trace.h"

struct space *spaces, *active_space;

/* The link in `spaces` that points at `space`; for NULL, the last. */
static struct space **link_to(const struct space *space)
{
    struct space **link = &spaces;

    while (*link != space)
        link = &(*link)->next;
    return link;
}

void space_move_to_end(struct space *space)
{
    *link_to(space) = space->next;
    space->next = NULL;
    *link_to(NULL) = space;
}

struct space *space_create(int pid)
{
    struct space *space = kmem_allocate(sizeof *space);
    pte_t *directory = directory_create();
    struct pool *pool = space && directory ? share_open_pool() : NULL;

    if (!pool) {
        kmem_free(directory, PAGE_SIZE);
        kmem_free(space, sizeof *space);
        return NULL;
    }
    space->pid = pid;
    space->directory = directory;
    space->pool = pool;
    *link_to(NULL) = space;
    load_balance();
    return space;
}

struct space *space_copy(struct space *parent, int pid)
{
    struct space *child = space_create(pid);

    if (!child)
        return NULL;
    trace_caveat(CAVEAT_PROCESSES);
    child->heap_start = parent->heap_start;
    child->heap_end = parent->heap_end;
    watch_close(parent);
    for_each_region (region, parent, 0, KERNEL_BASE) {
        if (region->kind == REGION_STRING)
            continue;
        if (!region_add(child, region) || !cow_share(parent, child, region->start, region->end)) {
            space_destroy(child);
            return NULL;
        }
    }
    return child;
}

void space_discard(struct space *space, vaddr_t start, vaddr_t end)
{
    watch_close(space);
    for_each_used_page (page, space, start, end) {
        pte_t entry = pte_get(space, page);

        if (pte_frame(entry)) {
            mapping_remove(space, page);
        } else if (pte_slot(entry)) {
            slot_drop_user(pte_slot(entry));
            space->swapped--;
        }
        pte_set(space, page, 0);
        working_set_forget(space, page);
        trace_free(space, page);
    }
}

void space_clear(struct space *space)
{
    for_each_region (region, space, 0, KERNEL_BASE)
        space_discard(space, region->start, region->end);
    regions_remove(space, 0, KERNEL_BASE);
    directory_free_tables(space->directory);
    string_destroy(space);
}

void space_destroy(struct space *space)
{
    if (space == active_space)
        space_activate(NULL);
    space_clear(space);
    *link_to(space) = space->next;
    share_close_pool(space->pool);
    kmem_free(space->directory, PAGE_SIZE);
    kmem_free(space, sizeof *space);
    load_balance();
    shortage_may_be_over();
}

void space_activate(struct space *space)
{
    if (space == active_space)
        return;
    if (active_space)
        watch_close(active_space);
    active_space = space;
    directory_activate(space ? space->directory : NULL);
}

struct page_count space_count_pages(const struct space *space, vaddr_t start, vaddr_t end)
{
    struct page_count count = {0};

    for_each_used_page (page, space, start, end) {
        count.resident += pte_frame(pte_get(space, page)) != NULL;
        count.swapped += pte_slot(pte_get(space, page)) != NO_SLOT;
    }
    return count;
}

struct pool *space_pool(const struct space *space, vaddr_t page)
{
    return string_contains(space, page) ? space->string->pool : space->pool;
}

page_id_t space_page_id(const struct space *space, vaddr_t page)
{
    if (string_contains(space, page))
        return (page - space->string->start) / PAGE_SIZE;
    return (page_id_t)(space->pid - 1) << 20 | page / PAGE_SIZE;
}

page_id_t frame_page(const struct frame *frame)
{
    return space_page_id(frame->mappings->space, frame->mappings->page);
}

uint32_t frame_now(const struct frame *frame)
{
    const struct space *owner = frame->mappings->space;

    return frame->pool->for_string ? owner->string->now : owner->now;
}
