/* How the kernel reads and writes a file. It maps one page of the file at WINDOW, in the calling
 * process, and copies. So `read` and `write` take real faults, and see the very frames that
 * mappings do. The copying instruction holds its pages, as any other does. All of these may sleep.
 */
#pragma once

#include "mm/sharing/object.h"

#define WINDOW          (USER_START - PAGE_SIZE) /* no program may map it */
#define MOST_FILE_BYTES INT32_MAX

/* These move `*offset` along, and return a count of bytes or an error. With `append`, the offset is
 * first set to the end. Each is done whole before the next on that object begins. */
int object_read(struct object *object, uint32_t *offset, vaddr_t buffer, size_t size);
int object_write(struct object *object, uint32_t *offset, vaddr_t buffer, size_t size, bool append);

/* These return 0 or an error. */
int object_truncate(struct object *object, uint32_t size);
/* Gives the pages in the range their room now, so that no write to them can fail with ENOSPC. The
 * file grows to `end`, if it is shorter. */
int object_allocate(struct object *object, uint32_t start, uint32_t end);
int object_read_start(struct object *object, void *page); /* into the kernel's own memory */
