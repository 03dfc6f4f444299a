/* An object is an array of pages that exists apart from any process: a file, or shared memory.
 *
 * It has a page table of its own, which the MMU never sees. So its pages are in frames and slots
 * just as a process's are, and are evicted in the same way. A page with neither is in the bytes
 * that the file was booted with, or is zeros.
 *
 *     process A's entry --.
 *     process B's entry ---+--> frame        After eviction only the object's entry names the
 *     the object's entry -'                  slot. A process finds the page again through it.
 *
 * The object's mapping is the frame's `home`, and is the last in its reverse map. It stays when no
 * process maps the page any more, so that what they wrote is not lost. Nothing here sleeps. */
#pragma once

#include "lib/address.h"

#define OBJECT_NAME_BYTES 272

struct object {
    struct object *next, *previous;
    unsigned number;
    char name[OBJECT_NAME_BYTES]; /* to show; empty for anonymous shared memory */
    unsigned users;               /* its regions, and whoever has called object_hold */
    unsigned links;               /* its names in the file system */

    uint32_t size;
    const char *boot_bytes;
    uint32_t boot_size;
    struct space *pages; /* the page table, with offsets for addresses; NULL until it is needed */

    /* Until this is set, boot_bytes is the truth, and a frame is freed with its last mapping. */
    bool writable;
    bool may_have_copies; /* a private region has mapped it */
    bool busy;            /* the kernel is reading, writing or resizing it, and may be asleep */

    /* The pager does not use these. */
    unsigned mode;          /* only shown: everyone is root */
    struct interval *locks; /* of kernel/linux/file_locks.h */
};

extern struct object *objects;

#define for_each_object(each) for (struct object *each = objects; (each); (each) = (each)->next)

/* It starts with one user. With no bytes, it is zeros and is writable. NULL if memory is short. */
struct object *object_create(const char *bytes, uint32_t size);
struct object *object_hold(struct object *object);
void object_release(struct object *object); /* the last user frees it; NULL is allowed */

bool object_reach(struct object *object, uint32_t offset);        /* creates its entry, if it can */
pte_t object_entry(const struct object *object, uint32_t offset); /* 0 if it has none */
void object_make_writable(struct object *object);

/* Makes a writable object smaller. The pages between the two sizes go, from the object and from
 * every process that maps it. The caller must zero the rest of the last page. To grow an object,
 * just raise its `size`. */
void object_cut(struct object *object, uint32_t size, uint32_t old_size);
