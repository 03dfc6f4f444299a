/* Reference strings on the real MMU. user/replay.c touches one page for each reference, in an
 * isolated range (mm/space.h). Its faults go down the same path as any others: the pager does not
 * know what they are for. */
#pragma once

#include "mm/sharing/object.h"
#include "mm/space.h"

/* These two are for the first string alone. lib/faultline.h describes their files. */
void strings_start_from(const struct object *file);
void strings_number_pages(const struct object *file);

/* The system calls of lib/faultline.h. They return negative error numbers. */
int32_t string_begin(struct space *space, uint32_t pages, uint32_t frames); /* may sleep */
int32_t string_step(struct space *space, uint32_t record);                  /* may sleep */
int32_t string_end(struct space *space);

void string_destroy(struct space *space); /* if it has one; call it after space_clear */
