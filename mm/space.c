/* The list of address spaces, and what can be asked about their pages. */
#include "mm/space.h"

#include "mm/fault.h"
#include "mm/support/counters.h"

struct space *spaces, *active_space;
struct counters totals;
bool objects_are_written;
uint32_t objects_now;

/* The link in `spaces` that points at `space`; for NULL, the last. */
static struct space **link_to(const struct space *space)
{
    struct space **link = &spaces;

    while (*link != space)
        link = &(*link)->next;
    return link;
}

void spaces_append(struct space *space)
{
    space->next = NULL;
    *link_to(NULL) = space;
}

void spaces_remove(struct space *space)
{
    *link_to(space) = space->next;
}

void space_move_to_end(struct space *space)
{
    spaces_remove(space);
    spaces_append(space);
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

static page_id_t object_page_id(const struct object *object, uint32_t offset)
{
    return OBJECT_PAGE_IDS + ((page_id_t)object->number << 20 | offset / PAGE_SIZE);
}

page_id_t space_page_id(const struct space *space, vaddr_t page)
{
    const struct region *region = objects_are_written ? region_at(space, page) : NULL;

    if (space->object)
        return object_page_id(space->object, page);
    if (region && region->shared && region->object->writable)
        return object_page_id(region->object, region_offset(region, page));
    if (page_is_isolated(space, page))
        return (page - space->isolated->start) / PAGE_SIZE;
    return (page_id_t)(space->pid - 1) << 20 | page / PAGE_SIZE;
}

page_id_t frame_page(const struct frame *frame)
{
    return space_page_id(frame->mappings->space, frame->mappings->page);
}

page_id_t pool_faulting_page(const struct pool *pool)
{
    const struct fault *fault = pool->fault;

    return fault && fault->pool == pool ? space_page_id(fault->space, fault->page)
                                        : NO_FAULTING_PAGE;
}

uint64_t pool_page_number(const struct pool *pool, page_id_t page)
{
    if (!pool->page_numbers || page == NO_FAULTING_PAGE)
        return page;
    for_each_space (space) {
        const struct isolated_range *string = space->isolated;

        if (string && string->pool == pool && page < (string->end - string->start) / PAGE_SIZE)
            return pool->page_numbers[page];
    }
    panic("policy %s: pool_page_number needs a page from frame_page, but got %llu", policy_name,
          page);
}

uint32_t frame_now(const struct frame *frame)
{
    const struct space *owner = frame->mappings->space;

    if (frame_is_kept_by_object(frame))
        return objects_now;
    return frame->pool->isolated ? owner->isolated->now : owner->now;
}
