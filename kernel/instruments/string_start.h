/* Puts a reference string's pool into the state that a question starts from. The kernel and the
 * simulator share this code.
 *
 * A policy needs no hook for it. It is told a short history that leads to the state: each page is
 * loaded, and then each is used once. What that history cannot say is set afterwards. */
#pragma once

#include "lib/faultline.h"
#include "mm/pool.h"

void start_apply(const struct start *start, struct pool *pool); /* on a new pool; may sleep */

/* Call before each reference, so that free frames are filled in the order that the state gives. */
void start_offer_frame(const struct pool *pool);

/* The kernel and the simulator each supply these. None counts as a reference or a fault. */
void start_set_time(uint32_t now);
void start_load(uint32_t page); /* into the pool's lowest free frame; may sleep */
void start_refer(struct frame *frame);
void start_set_bits(struct frame *frame, bool referenced, bool dirty);
