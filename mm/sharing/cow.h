/* Copy-on-write: after a fork, parent and child share every page, read-only, until one writes. */
#pragma once

#include "mm/fault.h"

/* Gives `child` the parent's pages in a range, wherever they are. False if memory is short. */
bool cow_share(struct space *parent, struct space *child, vaddr_t start, vaddr_t end);

/* Serves a write to a page in a shared, usable frame. On FAULT_SERVED, the page is in a frame that
 * is not shared. May sleep. */
enum fault_outcome cow_unshare(struct fault *fault, struct frame *shared) __attribute__((nonnull));
