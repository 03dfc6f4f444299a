/* The frame table: one entry for each page of physical memory that programs may use.
 *
 *            a fault             the page is            mlock
 *            takes it            read or zeroed
 *     EMPTY ---------> ARRIVING ---------------> IN_USE <----> LOCKED
 *                       ^    ^                    |  ^
 *                       |    |     it is chosen   |  |  the write fails, or the page
 *                       |    |     as a victim    v  |  is touched in time
 *                       |    +----------------- LEAVING
 *                       |     once it is clean,   |
 *                       |     a fault takes it    v  ... or it is freed ahead of need
 *                       +---------------------- STANDBY ---> IN_USE, if it is touched in time
 *
 * From any state, a frame becomes EMPTY when its page is unmapped and the disk is done with it,
 * unless it is claimed. EMPTY and STANDBY frames are free. Only IN_USE frames are known to the
 * policy. A frame that a mechanism has SET_ASIDE for itself stays so for ever. */
#pragma once

#include "lib/address.h"
#include "mm/policy.h"

enum __attribute__((packed)) frame_state {
    FRAME_EMPTY,
    FRAME_ARRIVING,
    FRAME_IN_USE,
    FRAME_LOCKED,
    FRAME_LEAVING,
    FRAME_STANDBY,
    FRAME_SET_ASIDE,
};

/* The reverse map: one page-table entry that points at a frame. */
struct mapping {
    struct space *space;
    vaddr_t page;
    bool locked;    /* by mlock */
    bool allocated; /* by kmem, and not in its frame's `room` */
    struct mapping *next;
    struct mapping **link; /* what points at it, so that it can be taken out without a search */
};

#define for_each_mapping(each, frame)                                                              \
    for (struct mapping *each = (frame)->mappings; (each); (each) = (each)->next)

struct frame {
    enum frame_state state;
    bool referenced; /* R and M are these, ORed with the bits of every page-table entry */
    bool dirty;
    bool reading, writing; /* its page is in a disk request */
    bool claimed;          /* a sleeping fault means to take it */
    bool freeing;          /* it goes on standby once it is written */

    /* Who uses the page, and where else it can be found. */
    struct mapping *mappings;
    struct mapping *home; /* one of those, if the page is an object's: see object.h */
    slot_t slot;          /* its place on the swap disk; up to date unless it is dirty */

    /* Its place in a pool. */
    struct pool *pool;
    unsigned number;
    uint64_t load_order;
    uint64_t value;
    struct frame *previous, *next; /* in a policy's queue, or a queue of free frames */

    struct frame *next_in_transfer;
    struct mapping room[2]; /* for a first mapping and a home, so a load allocates nothing */
};

/* The kernel's frame table; the simulator has its own. */
extern struct frame *frame_table; /* settings.frames entries */
extern paddr_t frames_start;

void frames_init(void);

static inline unsigned frame_index(const struct frame *frame)
{
    return frame - frame_table;
}

static inline paddr_t frame_address(const struct frame *frame)
{
    return frames_start + frame_index(frame) * PAGE_SIZE;
}

static inline void *frame_bytes(const struct frame *frame)
{
    return physical_to_kernel(frame_address(frame));
}

/* May its pages be present to the MMU? */
static inline bool frame_usable(const struct frame *frame)
{
    return frame->state == FRAME_IN_USE || frame->state == FRAME_LOCKED ||
           frame->state == FRAME_SET_ASIDE;
}

/* Of a frame that is mapped: is that by just one page, not counting its home? */
static inline bool frame_has_one_mapper(const struct frame *frame)
{
    return !frame->mappings->next || frame->mappings->next == frame->home;
}

unsigned frames_free(void);
struct frame *frames_dequeue_free(void); /* an EMPTY one, or else the oldest on STANDBY; or NULL */

/* Makes a frame EMPTY if nothing maps it, claims it or has the disk busy with it. */
void frame_free_if_unused(struct frame *frame);

/* From LEAVING to STANDBY: at once if it is clean, or else when its write has ended. */
void frame_stand_by(struct frame *frame);
void frame_write_ended(struct frame *frame);
void frame_recall(struct frame *frame, struct pool *pool); /* back again, to IN_USE */

extern unsigned frames_being_freed; /* those marked `freeing`; also the channel for awaiting one */
