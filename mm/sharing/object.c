/* The life of an object, and what a change in it does to the processes that map it. */
#include "mm/sharing/object.h"

#include "mm/mapping.h"
#include "mm/support/hooks.h"
#include "mm/support/kmem.h"

/* So that the names of new objects' pages do not depend on what the machine was booted with: OPT
 * boots it again, with one more file. */
#define NUMBERS_FOR_BOOT 1000

struct object *objects;

struct object *object_create(const char *bytes, uint32_t size)
{
    static unsigned count;
    struct object *object = kmem_allocate(sizeof *object);

    if (!object)
        return NULL;
    if (!bytes)
        count = MAX(count, NUMBERS_FOR_BOOT);
    *object = (struct object){objects,      .number = ++count,   .users = 1,
                              .size = size, .boot_bytes = bytes, .boot_size = bytes ? size : 0};
    if (objects)
        objects->previous = object;
    if (!bytes)
        object_make_writable(object);
    return objects = object;
}

struct object *object_hold(struct object *object)
{
    object->users++;
    return object;
}

static void discard_from(struct space *space, vaddr_t start, vaddr_t end)
{
    for_each_used_page (page, space, start, end)
        page_discard(space, page);
}

void object_release(struct object *object)
{
    if (!object || --object->users > 0)
        return;
    if (object->pages) {
        discard_from(object->pages, 0, KERNEL_BASE);
        directory_free_tables(object->pages->directory);
        kmem_free(object->pages->directory, PAGE_SIZE);
        kmem_free(object->pages, SPACE_BYTES);
    }
    *(object->previous ? &object->previous->next : &objects) = object->next;
    if (object->next)
        object->next->previous = object->previous;
    kmem_free(object, sizeof *object);
}

bool object_reach(struct object *object, uint32_t offset)
{
    if (object->pages && pte_find(object->pages, offset))
        return true;
    if (object->writable && !kmem_is_plentiful())
        return false;
    if (!object->pages) {
        struct space *pages = kmem_allocate(SPACE_BYTES);

        /* Offsets go up to 4 GiB, so the directory has no part for the kernel. */
        if (!pages || !(pages->directory = kmem_allocate(PAGE_SIZE))) {
            kmem_free(pages, SPACE_BYTES);
            return false;
        }
        pages->pid = -(int)object->number;
        pages->object = object;
        object->pages = pages;
    }
    return pte_create(object->pages, offset);
}

/* A private region may have copied pages from boot_bytes that it has not written. */
static void drop_clean_copies(struct space *space, const struct region *region)
{
    for_each_used_page (page, space, region->start, region->end) {
        const struct frame *frame = pte_frame(pte_get(space, page));

        if (frame && frame->state != FRAME_SET_ASIDE && !frame->home && !frame->slot &&
            !frame_dirty(frame) && !mapping_find(space, page)->locked)
            page_discard(space, page);
    }
}

void object_make_writable(struct object *object)
{
    if (object->writable)
        return;
    object->writable = objects_are_written = true;
    if (!object->pages)
        return;
    for_each_space (space)
        for_each_region (region, space, 0, KERNEL_BASE)
            if (region->object == object && !region->file_end)
                drop_clean_copies(space, region);
}

/* No reverse map leads to a private copy, so all the regions have to be searched. */
static void discard_copies(const struct object *object, uint32_t start)
{
    for_each_space (space) {
        for_each_region (region, space, 0, KERNEL_BASE) {
            uint32_t kept = start - MIN(start, region->offset);

            if (region->object == object && kept < region->end - region->start)
                discard_from(space, region->start + kept, region->end);
        }
    }
}

void object_cut(struct object *object, uint32_t size, uint32_t old_size)
{
    uint32_t start = ROUND_UP(size, PAGE_SIZE), end = ROUND_UP(old_size, PAGE_SIZE);

    object->size = size;
    object->boot_size = MIN(object->boot_size, size);
    if (!object->pages || start >= end)
        return;
    if (object->may_have_copies)
        discard_copies(object, start);
    for_each_used_page (page, object->pages, start, end) {
        const struct frame *frame = pte_frame(pte_get(object->pages, page));

        while (frame && frame->mappings != frame->home)
            page_discard(frame->mappings->space, frame->mappings->page);
        page_discard(object->pages, page);
    }
}

pte_t object_entry(const struct object *object, uint32_t offset)
{
    return object->pages ? pte_get(object->pages, page_start(offset)) : 0;
}
