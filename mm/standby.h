/* Freeing frames ahead of need. A page stays in its frame, on standby, until that is reused. If it
 * is touched before then, it comes back with no read. Only the last two functions sleep. */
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

/* If no frame is free but some are being written so that they will be, sleeps until one is. */
void standby_await_frame(const struct fault *fault);
