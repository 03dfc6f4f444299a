/* Finds, adds, splits and merges the regions of a space. */
#include "mm/region.h"

#include "mm/space.h"
#include "mm/support/kmem.h"

struct region *region_from(const struct space *space, vaddr_t address)
{
    struct range *node = range_from(space->regions, address);

    return node ? (struct region *)((char *)node - offsetof(struct region, node)) : NULL;
}

struct region *region_at(const struct space *space, vaddr_t address)
{
    struct region *region = region_from(space, address);

    return region && region->start <= address ? region : NULL;
}

static void insert(struct space *space, struct region *region)
{
    region->node = (struct range){region->start, region->end};
    space->regions = range_insert(space->regions, &region->node);
    space->most_mapped = MAX(space->most_mapped, regions_pages(space));
}

static void resize(struct space *space, struct region *region, vaddr_t start, vaddr_t end)
{
    space->regions = range_remove(space->regions, &region->node);
    region->start = start;
    region->end = end;
    insert(space, region);
}

struct region *region_reach(struct space *space, vaddr_t address)
{
    struct region *region = region_from(space, address);

    if (region && address < region->start && region->kind == REGION_STACK && address >= STACK_LIMIT)
        resize(space, region, page_start(address), region->end);
    return region && region->start <= address ? region : NULL;
}

vaddr_t regions_first_hole(const struct space *space, vaddr_t start, vaddr_t end)
{
    for (struct region *region; start < end && (region = region_at(space, start));)
        start = region->end;
    return MIN(start, end);
}

bool regions_overlap(const struct space *space, vaddr_t start, vaddr_t end)
{
    struct region *region = region_from(space, start);

    return region && region->start < end;
}

vaddr_t regions_find_gap(const struct space *space, size_t size)
{
    return range_find_gap(space->regions, USER_START, STACK_LIMIT - STACK_GUARD, size);
}

unsigned regions_pages(const struct space *space)
{
    return space->regions ? space->regions->total_size / PAGE_SIZE : 0;
}

void region_remove(struct space *space, struct region *region)
{
    space->regions = range_remove(space->regions, &region->node);
    kmem_free(region, sizeof *region);
}

bool region_add(struct space *space, const struct region *model)
{
    struct region *region = kmem_allocate(sizeof *region);

    if (!region)
        return false;
    *region = *model;
    if (region->object) {
        region->object->users++;
        region->object->may_have_copies |= !region->shared;
    }
    insert(space, region);
    return true;
}

static bool split(struct space *space, vaddr_t address)
{
    struct region *lower = region_at(space, address);

    if (!lower || lower->start == address)
        return true;

    struct region upper = *lower;
    upper.start = address;
    upper.offset = region_offset(lower, address);
    resize(space, lower, lower->start, address);
    if (region_add(space, &upper))
        return true;
    resize(space, lower, lower->start, upper.end);
    return false;
}

bool regions_split(struct space *space, vaddr_t start, vaddr_t end)
{
    return split(space, start) && split(space, end);
}

static bool continues(const struct region *lower, const struct region *upper)
{
    return lower->end == upper->start && lower->kind == upper->kind &&
           lower->protection == upper->protection && lower->object == upper->object &&
           lower->shared == upper->shared && lower->never_writable == upper->never_writable &&
           (!lower->object || (lower->file_end == upper->file_end &&
                               region_offset(lower, lower->end) == upper->offset));
}

void regions_merge(struct space *space, vaddr_t start, vaddr_t end)
{
    for_each_region (lower, space, start ? start - 1 : 0, end) {
        struct region *upper;

        while ((upper = region_from(space, lower->end)) && continues(lower, upper)) {
            vaddr_t upper_end = upper->end;

            if (upper->object)
                upper->object->users--; /* `lower` still has it */
            region_remove(space, upper);
            resize(space, lower, lower->start, upper_end);
        }
    }
}
