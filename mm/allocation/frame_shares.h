/* Frame allocation: which pools there are, and how many frames each is entitled to.
 *
 * Under global replacement there is one pool. Under local replacement each process has its own, and
 * the global pool only takes in shared pages whose first owner has exited. */
#pragma once

#include "mm/pool.h"

struct share {
    unsigned frames; /* 0 while its process is suspended */
    bool settled;    /* while the frames are being divided: `frames` is final */

    /* For allocation=pff, as they were at its latest tick. */
    unsigned wish; /* the frames that its fault rate says that it needs */
    uint64_t faults_before;
};

extern struct pool *global_pool;

void shares_init(void);
struct pool *share_open_pool(void); /* for a new process; NULL if memory is short */
void share_close_pool(struct pool *pool);

unsigned share_total_frames(void); /* that processes can share between them */
unsigned share_spare_frames(void); /* that could be withheld */
void share_withhold(int frames);   /* negative to give them back; then call load_balance */

unsigned frames_in_use(void); /* neither free nor set aside */

/* For a mechanism's `start`: a frame that is its own for ever, or NULL if none can be spared. Its
 * bytes may be anything. The frames of successive calls are neighbours in memory. */
struct frame *frame_set_aside(void);

/* Divides the frames among the processes that load control lets run. */
void shares_divide(void);

bool shares_may_be_exceeded(void); /* by taking a free frame, unless the pool is isolated */
struct pool *share_donor(struct pool *pool); /* which gives a frame to one that is owed it */
struct pool *share_most_over(void);          /* NULL if none with a page is over its share */

void share_tick(struct space *space); /* of its own time */
