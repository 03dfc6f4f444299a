/* Moves pages between frames and the swap disk, one request at a time, in the order of asking.
 *
 * With a modelled disk, a transfer ends at a time fixed as it starts: `disk-us` after the one
 * before it. If the real disk is early nobody is told, and if it is late the machine waits. */
#pragma once

#include "mm/frame.h"

enum transfer_kind {
    TRANSFER_READ,
    TRANSFER_WRITE,
    TRANSFER_DELAY, /* a read that takes the disk's time, and moves nothing */
};

void transfers_init(void);

/* Queues a transfer for frames whose slots are in a row. Never sleeps. When it ends, each frame
 * stops `reading` or `writing`, a page that was read is IN_USE, and the frames' sleepers wake. */
void transfer_start(enum transfer_kind kind, struct frame **frames, unsigned count);

/* Outside the queue, which must be idle. The whole machine waits, and the clock does not move. */
bool transfer_read_now(slot_t slot, void *page);

/* Goes through the queue, from NULL to NULL, by the first frame of each transfer. */
const struct frame *transfer_after(const struct frame *first);

bool transfers_idle(void);
void transfers_await(void); /* sleeps until they are */

/* For the clock: when the next one ends (or NEVER), and ending all that are due. */
extern uint64_t transfers_next_end;
void transfers_end_due(uint64_t now);
