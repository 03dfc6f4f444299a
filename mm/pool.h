/* Pools, as the pager sees them. The kernel and the simulator share this code. Each supplies
 * panic(), kmem_allocate(), and what policy.h offers that depends on the machine: R, M, writes,
 * names and time.
 *
 * A frame first joins a pool, which gives it a number there. The policy hears of it only once it
 * is admitted, so a frame keeps its number while one page leaves it and the next arrives. */
#pragma once

#include "lib/bitmap.h"
#include "lib/upcalls.h"
#include "mm/frame.h"

struct pool {
    unsigned size;     /* frames that it is entitled to */
    unsigned joined;   /* frames that it has */
    unsigned admitted; /* those of them that are IN_USE */
    bool isolated;     /* it never lends or borrows a frame, and its pages move one at a time */

    struct frame **frames; /* by number; NULL where there is none */
    struct bitmap numbers;
    unsigned extent; /* one past the highest number in use */

    /* The policy's. */
    void *state;
    unsigned hand;
    uint64_t loads, random;
    const char *reason; /* why the latest victim was chosen */
    struct kept_values *kept_values;
    struct memo_table *memos;

    /* What the policy may ask. */
    const void *fault;            /* that needs a victim, while one is being chosen; or NULL */
    bool evicting;                /* the frame that is being withdrawn is a victim */
    const uint64_t *page_numbers; /* by page, if a page's name is not its own number */

    /* NULL, unless someone wants to hear what pool_explain_tie is told. */
    void (*on_tie)(const struct frame *, uint64_t (*rank)(const struct frame *), const char *rule);
};

/* A pool lives in one block of pool_bytes(capacity) bytes, zero at first. */
size_t pool_bytes(unsigned capacity);
struct pool *pool_init(void *block, unsigned capacity);
void pool_forget_values(struct pool *pool); /* call it before freeing the block */
size_t memo_table_bytes(unsigned capacity); /* the memos' part of that block */
struct memo_table *memo_table_init(void *block, unsigned capacity);

enum withdrawal {
    AS_VICTIM,
    NOT_AS_VICTIM
};

void pool_join(struct pool *pool, struct frame *frame); /* takes the lowest free number */
void pool_leave(struct frame *frame);
void pool_move(struct frame *frame, struct pool *pool);       /* from another, in any state */
void pool_admit(struct frame *frame);                         /* to IN_USE */
void pool_withdraw(struct frame *frame, enum withdrawal why); /* from IN_USE to LEAVING */

/* The policy's victim, still admitted; or NULL if the pool has no admitted frame. */
struct frame *pool_nominate(struct pool *pool);
/* Asks again for as long as the policy names a page that must stay. NULL if all must. */
struct frame *pool_pass_over(struct frame *victim, bool (*must_stay)(const struct frame *));
bool policy_uses_ticks(void);
void pool_tick(struct pool *pool);

static inline void pool_reference(struct frame *frame)
{
    if (policy.on_reference)
        policy.on_reference(frame->pool, frame);
}

static inline enum ties policy_ties(void)
{
    return policy.ties ? *policy.ties : TIES_EARLIEST;
}

extern const char *const tie_rules[]; /* each enum ties, in the words of pool_explain_tie */

extern const char policy_name[]; /* the name of the policy's file, supplied by the Makefile */
