/* Regions: the stretches of an address space that a program may touch, and where their pages come
 * from the first time. They say nothing of where a page is now; the page table does. */
#pragma once

#include "lib/address.h"
#include "lib/range_tree.h"
#include "mm/sharing/object.h"

struct space;

enum region_kind {
    REGION_ORDINARY,
    REGION_HEAP,
    REGION_STACK,    /* grows down when touched below */
    REGION_ISOLATED, /* see space.h */
    REGION_WINDOW,   /* through which the kernel reads or writes an object, even past its end */
};

struct region {
    vaddr_t start, end; /* whole pages */
    enum region_kind kind;
    unsigned protection; /* PROT_READ, PROT_WRITE, PROT_EXEC; on this MMU, each allows reading */

    struct object *object; /* the file or shared memory that it maps; NULL for zeros */
    uint32_t offset;       /* of `start` in that */
    uint32_t file_end;     /* if not 0: it maps the boot bytes up to this offset, and then zeros */
    bool shared;           /* a write changes the object; otherwise it copies the page */
    bool never_writable;   /* it is shared, and the file was opened only for reading */

    struct range node; /* its place in the space's tree; regions never overlap */
};

static inline uint32_t region_offset(const struct region *region, vaddr_t page)
{
    return region->offset + (page - region->start);
}

static inline bool region_is_past_end(const struct region *region, vaddr_t page)
{
    return region->object && region->kind != REGION_WINDOW &&
           region_offset(region, page) >= region->object->size;
}

/* The first region that ends above `address`, or NULL. */
struct region *region_from(const struct space *space, vaddr_t address);
struct region *region_at(const struct space *space, vaddr_t address);
/* The same, but it grows the stack down to `address` if it may. */
struct region *region_reach(struct space *space, vaddr_t address);

/* Visits the regions that overlap a range, by rising address. */
#define for_each_region(each, space, from, to)                                                     \
    for (struct region *each = region_from(space, from); (each) && (each)->start < (to);           \
         (each) = region_from(space, (each)->end))

/* The first address from `start` on that is in no region, or else `end`. */
vaddr_t regions_first_hole(const struct space *space, vaddr_t start, vaddr_t end);
bool regions_overlap(const struct space *space, vaddr_t start, vaddr_t end);
vaddr_t regions_find_gap(const struct space *space, size_t size); /* the highest; 0 if none */
unsigned regions_pages(const struct space *space);

/* Adds a copy of `model` where there is no region. False if memory is short. */
bool region_add(struct space *space, const struct region *model);
/* Splits regions so that none straddles `start` or `end`. False if memory is short. */
bool regions_split(struct space *space, vaddr_t start, vaddr_t end);
/* Its pages must be gone already. The caller must then release its object. */
void region_remove(struct space *space, struct region *region);
/* Joins neighbours that differ in nothing, if they meet in the range or at one of its ends. */
void regions_merge(struct space *space, vaddr_t start, vaddr_t end);
