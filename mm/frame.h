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
 *                       |     a fault takes it    v  ... or a daemon frees it
 *                       +---------------------- STANDBY ---> IN_USE, if it is touched in time
 *
 * Suspension and MADV_PAGEOUT free frames as the daemon does.
 * From any state, a frame becomes EMPTY when its page is unmapped and the disk is done with it.
 * EMPTY and STANDBY frames are free. Only IN_USE and LOCKED frames are present to the MMU, and only
 * IN_USE frames are known to the policy. */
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
};

/* The reverse map: one page-table entry that points at a frame. */
struct mapping {
    struct space *space;
    vaddr_t page;
    bool locked; /* by mlock */
    struct mapping *next;
};

#define for_each_mapping(each, frame)                                                              \
    for (struct mapping *each = (frame)->mappings; (each); (each) = (each)->next)

struct frame {
    enum frame_state state;
    bool referenced; /* R and M are these, ORed with the bits of every page-table entry */
    bool dirty;
    bool reading, writing; /* its page is in a disk request */
    bool read_ahead;       /* fetched on a guess, and not yet found touched */
    bool claimed;          /* a sleeping fault means to take it */
    bool freeing;          /* the page daemon means to free it, once it is written */

    /* Who uses the page, and where else it can be found. */
    struct mapping *mappings;
    slot_t slot;               /* its place on the swap disk; up to date unless it is dirty */
    struct frame **file_entry; /* where its file remembers this frame, if it is shared text */

    /* Its place in a pool. */
    struct pool *pool;
    unsigned number;
    uint64_t load_order;
    uint64_t value;
    struct frame *previous, *next; /* in a policy's queue, or a queue of free frames */
};

/* The kernel's frame table; the simulator has its own. */
extern struct frame *frame_table; /* settings.frames entries */
extern paddr_t frames_start;

void frames_init(void);

static inline paddr_t frame_address(const struct frame *frame)
{
    return frames_start + (frame - frame_table) * PAGE_SIZE;
}

static inline void *frame_bytes(const struct frame *frame)
{
    return physical_to_kernel(frame_address(frame));
}

static inline bool frame_usable(const struct frame *frame)
{
    return frame->state == FRAME_IN_USE || frame->state == FRAME_LOCKED;
}

unsigned frames_free(void);

/* A free frame, now ARRIVING in `pool`; or NULL. It takes a STANDBY frame only if none is EMPTY. */
struct frame *frame_take_free(struct pool *pool);

/* Cuts a frame off from its page, whose entries then say where else the page can be found. The
 * frame must be clean, unless nobody maps it. */
void frame_vacate(struct frame *frame);

/* Parts a frame from its slot and its file, which no longer hold what it does. */
void frame_forget_copies(struct frame *frame);

/* Makes a frame EMPTY if nothing maps it, claims it or has the disk busy with it. */
void frame_free_if_unused(struct frame *frame);

void frame_stand_by(struct frame *frame);                  /* from LEAVING, and clean */
void frame_recall(struct frame *frame, struct pool *pool); /* from STANDBY or LEAVING to IN_USE */
void frame_move(struct frame *frame, struct pool *pool);   /* to another pool, in any state */
