/* CAR, clock with adaptive replacement (Bansal and Modha, FAST 2004).
 *
 * There are two clocks: T1 for pages used once, and T2 for pages used again. A scan passes through
 * T1 and leaves T2 alone. The lists B1 and B2 remember the pages lately evicted from each clock. A
 * fault on one of those shows which clock was too small, and moves p, the target size of T1. */
#include "mm/policy.h"

enum side {
    ONCE,  /* T1 and B1 */
    AGAIN, /* T2 and B2 */
};

struct car {
    struct queue t[2]; /* the head is under the hand; a frame's value is its side */
    struct memo_list b[2];
    unsigned p;
};

/* The paper remembers c pages, and one more between an eviction and its load. */
static unsigned most_memos(unsigned capacity)
{
    return capacity + 1;
}

static void remember(struct pool *pool, page_id_t page, enum side side)
{
    struct car *car = pool_state(pool);

    /* Only evictions with no loads between them, such as a daemon's, can use up the memos. */
    if (memos_are_full(pool))
        memo_forget(pool, car->b[car->b[ONCE].length > car->b[AGAIN].length ? ONCE : AGAIN].oldest);
    memo_list_add(pool, &car->b[side], page);
}

static void enter(struct car *car, struct frame *frame, enum side side)
{
    frame_set_value(frame, side);
    queue_append(&car->t[side], frame);
}

/* The clock that lost this page gets more room: much more, if its history is the shorter. */
static void adapt(struct car *car, enum side side)
{
    unsigned b1 = car->b[ONCE].length, b2 = car->b[AGAIN].length;

    if (side == ONCE)
        car->p += MAX(1, b2 / b1);
    else
        car->p -= MIN(car->p, MAX(1, b1 / b2));
}

/* In a pool of c frames, p and |T1| + |B1| are at most c, and the four lists at most 2c. */
static void trim(struct pool *pool)
{
    struct car *car = pool_state(pool);
    unsigned c = MAX(pool_size(pool), pool_count(pool));

    car->p = MIN(car->p, c);
    memo_list_trim(pool, &car->b[ONCE], c - car->t[ONCE].length);
    memo_list_trim(pool, &car->b[AGAIN], 2 * c - pool_count(pool) - car->b[ONCE].length);
}

static void on_load(struct pool *pool, struct frame *frame)
{
    struct car *car = pool_state(pool);
    struct page_memo *ghost = memo_find(pool, frame_page(frame));

    enter(car, frame, ghost ? AGAIN : ONCE);
    if (ghost) {
        adapt(car, ghost->list == &car->b[ONCE] ? ONCE : AGAIN);
        memo_forget(pool, ghost);
    }
    trim(pool);
}

static void on_remove(struct pool *pool, struct frame *frame)
{
    struct car *car = pool_state(pool);

    queue_remove(&car->t[frame_value(frame)], frame);
}

static struct frame *choose_victim(struct pool *pool)
{
    struct car *car = pool_state(pool);

    for (;;) {
        /* In a pool that is not full, T2 can be empty while T1 is below its target. */
        bool from_t1 = car->t[ONCE].length >= MAX(1, car->p) || !car->t[AGAIN].head;
        enum side side = from_t1 ? ONCE : AGAIN;
        struct frame *frame = car->t[side].head;

        if (!frame_referenced(frame)) {
            pool_explain(pool, from_t1 ? "T1 had reached its target size, and it led T1 with R=0"
                                       : "T1 was below its target size, and it led T2 with R=0");
            remember(pool, frame_page(frame), side);
            return frame;
        }
        frame_clear_referenced(frame);
        queue_remove(&car->t[side], frame);
        enter(car, frame, AGAIN);
    }
}

static const char *describe(const struct frame *frame)
{
    return frame_value(frame) == ONCE ? "T1" : "T2";
}

const struct policy policy = {
    .summary = "two clocks, for pages used once and used again, sized by remembering evictions",
    .aliases = "clock-with-adaptive-replacement",
    .beyond_textbook = true,
    .load_leaves_r_off = true,
    .state_size = sizeof(struct car),
    .most_memos = most_memos,
    .on_load = on_load,
    .on_remove = on_remove,
    .choose_victim = choose_victim,
    .describe = describe,
};
