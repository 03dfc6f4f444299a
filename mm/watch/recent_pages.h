/* watch=N: the open pages are the N most recently used. reference_watch.h has the idea. */
#pragma once

#include "mm/fault.h"

/* Tells of each open page that was used since the last look. `code` is the page of the instruction
 * that is about to restart, or NO_CODE. */
void recent_collect_uses(struct space *space, vaddr_t code);

/* Opens the faulting page, and hides the least recent. `same`: its instruction faulted last too. */
void recent_open(const struct fault *fault, vaddr_t code, bool same);
