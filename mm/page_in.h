/* Bringing a page into a frame. */
#pragma once

#include "mm/fault.h"

/* The frame that has the faulting page, in any state, whether or not this process maps it yet. */
struct frame *page_find_in_memory(const struct fault *fault);

/* Fills `frame`, which is fresh from frame_obtain, with the faulting page. On FAULT_SERVED the page
 * is in use there, and hidden; otherwise the frame is no longer the caller's. May sleep. */
enum fault_outcome page_in(struct fault *fault, struct frame *frame) __attribute__((nonnull));

/* Gives a fresh frame to a swapped-out page. Whoever faults on the page now waits for it. */
void page_in_attach(struct space *space, vaddr_t page, struct frame *frame);

/* Starts one read for attached frames whose slots are in a row. */
void page_in_start(struct frame **frames, unsigned count);

extern uint64_t page_ins_from_swap; /* the rest of totals.page_ins came from files */
