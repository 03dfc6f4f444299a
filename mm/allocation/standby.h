/* Freeing frames ahead of need. A page stays in its frame, on standby, until that is reused. If it
 * is touched before then, it comes back with no read. Only the last three functions sleep. */
#pragma once

#include "mm/fault.h"

/* Frees a frame from victim_take. Dirty ones wait to be written together, so after the last, and
 * before anything sleeps, call standby_flush. */
void standby_release(struct frame *victim);
void standby_flush(void);

/* Frees the frames in a range that this space alone uses, and that no instruction holds. Returns
 * how many. */
unsigned standby_release_range(struct space *space, vaddr_t start, vaddr_t end);

/* The same, but it sleeps until the pages have left their frames for good. */
void standby_evict_range(struct space *space, vaddr_t start, vaddr_t end);

/* For a fault on a page whose frame is not usable. Takes a freed frame back into use, and returns
 * true. Or, if the page is on its way to or from the disk, waits and returns false: anything may
 * have become of it by then. */
bool standby_reclaim(struct fault *fault, struct frame *frame);

/* When no frame is free: lets mechanisms free some, and waits for any that are being written. */
void standby_await_frame(const struct fault *fault);
