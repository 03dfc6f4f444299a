/* Going through a pool's frames: all at once, at random, or with the hand. */
#include "lib/random.h"
#include "mm/pool.h"

static struct frame *frame_numbered(const struct pool *pool, unsigned number)
{
    struct frame *frame = pool->frames[number];

    return frame && frame->state == FRAME_IN_USE ? frame : NULL;
}

/* A policy sees no gap where a frame is free, locked or in transit. */
static struct frame *first_from(const struct pool *pool, unsigned number)
{
    for (; number < pool->extent; number++)
        if (frame_numbered(pool, number))
            return pool->frames[number];
    return NULL;
}

struct frame *pool_next(const struct pool *pool, const struct frame *after)
{
    return first_from(pool, after ? after->number + 1 : 0);
}

void pool_clear_referenced(struct pool *pool)
{
    for_each_frame (frame, pool)
        frame_clear_referenced(frame);
}

/* The scan goes by rising number, so the lowest frame wins a tie by being first. */
static bool wins_tie(const struct frame *frame, const struct frame *best)
{
    return policy_ties() != TIES_LOWEST_FRAME && frame->load_order < best->load_order;
}

struct frame *pool_lowest(const struct pool *pool, uint64_t (*rank)(const struct frame *))
{
    struct frame *best = NULL;
    uint64_t lowest = 0;

    for_each_frame (frame, pool) {
        uint64_t its = rank(frame);

        if (!best || its < lowest || (its == lowest && wins_tie(frame, best))) {
            best = frame;
            lowest = its;
        }
    }
    pool_explain_tie(best, rank, tie_rules[policy_ties() == TIES_LOWEST_FRAME]);
    return best;
}

static struct frame *draw_any(struct pool *pool)
{
    for (;;) {
        struct frame *frame = frame_numbered(pool, random_below(&pool->random, pool->extent));

        if (frame)
            return frame;
    }
}

struct frame *pool_draw_lowest(struct pool *pool, uint64_t (*rank)(const struct frame *))
{
    struct frame *frame = draw_any(pool);

    if (rank) {
        uint64_t lowest = rank(pool_lowest(pool, rank));

        while (rank(frame) != lowest)
            frame = draw_any(pool);
    }
    pool_explain_tie(frame, rank, NULL);
    return frame;
}

/* ---- The hand ---- */

/* The pool may have shrunk from under the hand. */
static unsigned number_ahead(const struct pool *pool, unsigned ahead)
{
    unsigned number = (pool->hand < pool->extent ? pool->hand : 0) + ahead;

    return number < pool->extent ? number : number % MAX(pool->extent, 1);
}

struct frame *hand_peek(const struct pool *pool, unsigned ahead)
{
    struct frame *frame = first_from(pool, number_ahead(pool, ahead));

    return frame ? frame : first_from(pool, 0);
}

struct frame *hand_advance(struct pool *pool)
{
    for (unsigned number = pool->hand; pool->admitted > 0; number = pool->hand) {
        if (number >= pool->extent) /* the pool has shrunk from under the hand */
            number = 0;
        pool->hand = number + 1 < pool->extent ? number + 1 : 0;
        if (frame_numbered(pool, number))
            return pool->frames[number];
    }
    return NULL;
}

void hand_move_to(struct pool *pool, const struct frame *frame)
{
    pool->hand = frame->number;
}

void hand_move_past(struct pool *pool, const struct frame *frame)
{
    pool->hand = frame->number + 1 < pool->extent ? frame->number + 1 : 0;
}

struct frame *hand_at(const struct pool *pool, unsigned ahead)
{
    return frame_numbered(pool, number_ahead(pool, ahead));
}

struct frame *hand_step(struct pool *pool)
{
    struct frame *frame = hand_at(pool, 0);

    pool->hand = number_ahead(pool, 1);
    return frame;
}
