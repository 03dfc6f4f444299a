/* The ranking: a pool's frames in a heap, so that the lowest is found without a scan. */
#include "mm/pool.h"

struct ranked {
    uint64_t rank, tie; /* of two equal ranks, the one with the lower `tie` goes first */
    struct frame *frame;
};

/* A binary heap from index 1, so the children of i are 2i and 2i + 1, and 0 means no place. */
struct ranking {
    unsigned length;
    uint64_t placings;
    struct ranked heap[];
    /* After the heap comes each frame's index in it, by frame number. */
};

size_t ranking_size(unsigned capacity)
{
    return sizeof(struct ranking) + (capacity + 1) * (sizeof(struct ranked) + sizeof(unsigned));
}

static unsigned *place_of(const struct pool *pool, const struct frame *frame)
{
    struct ranking *ranking = pool->state;

    return (unsigned *)&ranking->heap[pool->numbers.size + 1] + frame->number;
}

static bool goes_before(struct ranked a, struct ranked b)
{
    return a.rank != b.rank ? a.rank < b.rank : a.tie < b.tie;
}

static void put(struct pool *pool, unsigned place, struct ranked entry)
{
    struct ranking *ranking = pool->state;

    ranking->heap[place] = entry;
    *place_of(pool, entry.frame) = place;
}

/* Moves a hole in the heap up or down until `entry` belongs there. */
static void settle(struct pool *pool, unsigned hole, struct ranked entry)
{
    struct ranking *ranking = pool->state;
    struct ranked *heap = ranking->heap;

    for (; hole > 1 && goes_before(entry, heap[hole / 2]); hole /= 2)
        put(pool, hole, heap[hole / 2]);
    for (unsigned child = 2 * hole; child <= ranking->length; hole = child, child *= 2) {
        if (child < ranking->length)
            child += goes_before(heap[child + 1], heap[child]);
        if (!goes_before(heap[child], entry))
            break;
        put(pool, hole, heap[child]);
    }
    put(pool, hole, entry);
}

void ranking_place(struct pool *pool, struct frame *frame, uint64_t rank)
{
    struct ranking *ranking = pool->state;
    unsigned place = *place_of(pool, frame);
    uint64_t tie = policy_ties() == TIES_LEAST_RECENT   ? ranking->placings++
                   : policy_ties() == TIES_LOWEST_FRAME ? frame->number
                                                        : frame->load_order;

    settle(pool, place ? place : ++ranking->length, (struct ranked){rank, tie, frame});
}

void ranking_remove(struct pool *pool, struct frame *frame)
{
    struct ranking *ranking = pool->state;
    struct ranked last = ranking->heap[ranking->length--];

    if (last.frame != frame)
        settle(pool, *place_of(pool, frame), last);
    *place_of(pool, frame) = 0;
}

static uint64_t rank_of(const struct frame *frame)
{
    struct ranking *ranking = frame->pool->state;
    unsigned place = *place_of(frame->pool, frame);

    return place ? ranking->heap[place].rank : UINT64_MAX;
}

struct frame *ranking_lowest(struct pool *pool)
{
    struct ranking *ranking = pool->state;
    enum ties ties = policy_ties() <= TIES_LEAST_RECENT ? policy_ties() : TIES_EARLIEST;

    pool_explain_tie(ranking->heap[1].frame, rank_of, tie_rules[ties]);
    return ranking->heap[1].frame;
}
