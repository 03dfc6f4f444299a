/* For mechanisms that read pages before they are touched. */
#pragma once

#include "mm/fault.h"

/* Attaches frames to up to `most` pages from `page` on, while they are on the disk alone and their
 * slots run on from `slot`. Returns how many. page_in_start must then read them. May sleep. */
unsigned page_in_ahead(struct fault *fault, vaddr_t page, slot_t slot, struct frame **frames,
                       unsigned most);

/* Starts one read for attached frames whose slots are in a row. */
void page_in_start(struct frame **frames, unsigned count);
