/* The disk's queue. Transfers end in the order that they start, unless they need no disk.
 *
 * Under the virtual clock, a transfer ends at a time fixed as it starts: `disk-us` after the one
 * before it. If the real disk is early nobody is told, and if it is late the machine waits. */
#pragma once

#include "mm/frame.h"

enum transfer_kind {
    TRANSFER_READ,
    TRANSFER_WRITE,
    TRANSFER_DELAY, /* takes the disk's time, and moves nothing */
};

struct transfer {
    struct transfer *next;
    enum transfer_kind kind;
    void (*on_end)(struct transfer *transfer);
    uint64_t end_time;
    unsigned attempts;
    bool ok;
    unsigned count;
    struct frame *frames[]; /* their slots are in a row */
};

/* Never sleeps, and never calls `on_end` itself. `on_end` must not sleep. */
void transfer_start(enum transfer_kind kind, struct frame **frames, unsigned count,
                    void (*on_end)(struct transfer *transfer));

/* Outside the queue, which must be idle. The whole machine waits, and the clock does not move. */
bool transfer_read_now(slot_t slot, void *page);

bool transfers_idle(void);
void transfers_await(void); /* sleeps until they are */

/* For the clock: when the next one ends (or NEVER), and ending all that are due. */
extern uint64_t transfers_next_end;
void transfers_end_due(void);
