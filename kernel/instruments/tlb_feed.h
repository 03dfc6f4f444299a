/* Tells the model of tlb.h what happens in the kernel. A program's references come to it as events.
 * Those of a reference string come through these calls, since a string's hits raise no fault. */
#pragma once

#include "mm/sharing/object.h"
#include "mm/space.h"

void tlb_feed_number_pages(const struct object *file); /* lib/tlb_format.h describes it */

/* These do nothing if there is no TLB. */
void tlb_feed_string_begins(const struct isolated_range *range);
bool tlb_feed_string_misses(const struct space *space, vaddr_t page); /* makes a reference */
