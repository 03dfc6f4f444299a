/* Each change splits the regions at its ends, edits those between, and merges what it can. */
#include "mm/sharing/mmap.h"

#include "lib/linux.h"
#include "mm/mapping.h"
#include "mm/observer.h"

bool mmap_touches_isolated(const struct space *space, vaddr_t start, vaddr_t end)
{
    return space->isolated && start < space->isolated->end && end > space->isolated->start;
}

static int split_at_ends(struct space *space, vaddr_t start, vaddr_t end)
{
    if (mmap_touches_isolated(space, start, end))
        return -EINVAL;
    return regions_split(space, start, end) ? 0 : -ENOMEM;
}

void mmap_discard(struct space *space, vaddr_t start, vaddr_t end)
{
    watch_close(space);
    for_each_used_page (page, space, start, end) {
        page_discard(space, page);
        OBSERVE(EVENT_FREED, space, page);
    }
}

void mmap_drop_regions(struct space *space, vaddr_t start, vaddr_t end)
{
    for (struct region *region; (region = region_from(space, start)) && region->start < end;) {
        struct object *object = region->object;

        region_remove(space, region);
        object_release(object);
    }
}

int mmap_remove(struct space *space, vaddr_t start, vaddr_t end)
{
    int error = split_at_ends(space, start, end);

    if (!error && regions_overlap(space, start, end)) {
        mmap_discard(space, start, end);
        mmap_drop_regions(space, start, end);
    }
    return error;
}

int mmap_add(struct space *space, const struct region *model)
{
    /* The object gets its first table now, while a shortage can still be an error. */
    if (model->object && !region_is_past_end(model, model->start) &&
        !object_reach(model->object, model->offset))
        return -ENOMEM;

    int error = mmap_remove(space, model->start, model->end);
    if (!error && !region_add(space, model))
        error = -ENOMEM;
    if (!error)
        OBSERVE(EVENT_REGION_ADDED, space, .region = model);
    regions_merge(space, model->start, model->end);
    return error;
}

int mmap_protect(struct space *space, vaddr_t start, vaddr_t end, unsigned protection)
{
    int error = split_at_ends(space, start, end);

    if (error)
        return error;
    for_each_region (region, space, start, end)
        region->protection = protection;
    regions_merge(space, start, end);

    /* Rights that are lost go at once. Those gained wait for a fault. */
    watch_close(space);
    for_each_used_page (page, space, start, end)
        if (!(protection & PROT_WRITE))
            (protection == PROT_NONE ? page_hide : page_write_protect)(space, page);
    return 0;
}

int mmap_move(struct space *space, vaddr_t start, vaddr_t end, vaddr_t to, size_t new_size)
{
    struct region moved = *region_at(space, start);

    moved.offset = region_offset(&moved, start);
    moved.start = to;
    moved.end = to + new_size;
    moved.kind = REGION_ORDINARY;

    /* First all that can fail, so that a failure loses no page. */
    for_each_used_page (page, space, start, end)
        if (!pte_create(space, to + (page - start)))
            return -ENOMEM;
    int error = split_at_ends(space, start, end);
    if (!error)
        error = mmap_remove(space, moved.start, moved.end);
    if (error || !region_add(space, &moved))
        return error ? error : -ENOMEM;

    OBSERVE(EVENT_REGION_ADDED, space, .region = &moved);
    watch_close(space);
    for_each_used_page (page, space, start, end)
        page_move(space, page, to + (page - start));
    mmap_drop_regions(space, start, end);
    regions_merge(space, moved.start, moved.end);
    return 0;
}
