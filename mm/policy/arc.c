/* ARC, the adaptive replacement cache (Megiddo and Modha, FAST 2003).
 *
 * There are two LRU lists: T1 for pages used once, and T2 for pages used again. A scan passes
 * through T1 and leaves T2 alone. The lists B1 and B2 remember the pages lately evicted from each.
 * A fault on one of those shows which list was too small, and moves p, the target size of T1. */
#include "mm/policy.h"

/* p is a real number, so it is kept in small parts of a frame. Every number up to 22 divides this
 * one, which makes p exact in any example that is worked by hand. */
#define ONE_FRAME UINT64_C(232792560)

/* A frame's value. */
enum uses {
    UNUSED, /* in T1, and waiting for its first reference */
    ONCE,   /* in T1 */
    AGAIN,  /* in T2 */
};

struct ghost {
    struct page_memo memo;
    bool has_moved_p; /* one fault may ask for several victims, but moves p only once */
};

struct arc {
    struct queue t1, t2; /* the head is the least recently used */
    struct memo_list b1, b2;
    uint64_t p;
};

/* The paper remembers c pages, and one more between an eviction and its load. */
static unsigned most_memos(unsigned capacity)
{
    return capacity + 1;
}

/* The paper's c. A pool can hold more than its share for a while. */
static unsigned frames_of(const struct pool *pool)
{
    return MAX(pool_size(pool), pool_count(pool));
}

static struct queue *list_of(struct arc *arc, const struct frame *frame)
{
    return frame_value(frame) == AGAIN ? &arc->t2 : &arc->t1;
}

static void enter(struct arc *arc, struct frame *frame, enum uses uses)
{
    frame_set_value(frame, uses);
    queue_append(list_of(arc, frame), frame);
}

/* Cases II and III. The list that lost this page gets more room: much more, if its history is the
 * shorter. */
static void adapt(struct pool *pool, struct ghost *ghost)
{
    struct arc *arc = pool_state(pool);
    unsigned b1 = arc->b1.length, b2 = arc->b2.length;

    if (ghost->has_moved_p)
        return;
    ghost->has_moved_p = true;
    if (ghost->memo.list == &arc->b1) {
        uint64_t delta = MAX(ONE_FRAME, ONE_FRAME * b2 / b1);

        arc->p = MIN(arc->p + delta, ONE_FRAME * frames_of(pool));
    } else {
        uint64_t delta = MAX(ONE_FRAME, ONE_FRAME * b1 / b2);

        arc->p -= MIN(arc->p, delta);
    }
}

/* Case IV. p and |T1| + |B1| are at most c, and the four lists at most 2c. */
static void trim(struct pool *pool)
{
    struct arc *arc = pool_state(pool);
    unsigned c = frames_of(pool);

    arc->p = MIN(arc->p, ONE_FRAME * c);
    memo_list_trim(pool, &arc->b1, c - arc->t1.length);
    memo_list_trim(pool, &arc->b2, 2 * c - pool_count(pool) - arc->b1.length);
}

static void on_load(struct pool *pool, struct frame *frame)
{
    struct ghost *ghost = memo_find(pool, frame_page(frame));

    enter(pool_state(pool), frame, ghost ? AGAIN : UNUSED);
    if (ghost) {
        adapt(pool, ghost); /* for a fault that found a free frame */
        memo_forget(pool, &ghost->memo);
    }
    trim(pool);
}

/* Case I. */
static void on_reference(struct pool *pool, struct frame *frame)
{
    struct arc *arc = pool_state(pool);

    queue_remove(list_of(arc, frame), frame);
    enter(arc, frame, frame_value(frame) == UNUSED ? ONCE : AGAIN);
}

static void on_remove(struct pool *pool, struct frame *frame)
{
    struct arc *arc = pool_state(pool);

    queue_remove(list_of(arc, frame), frame);
    if (!frame_is_victim(frame))
        return;
    /* Only evictions with no loads between them, such as a daemon's, can use up the memos. */
    if (memos_are_full(pool))
        memo_forget(pool, arc->b1.length > arc->b2.length ? arc->b1.oldest : arc->b2.oldest);
    memo_list_add(pool, frame_value(frame) == AGAIN ? &arc->b2 : &arc->b1, frame_page(frame));
}

static struct frame *least_recent(struct pool *pool, const struct queue *list, const char *reason)
{
    pool_explain(pool, reason);
    return list->head;
}

/* The paper's REPLACE. A daemon has no faulting page, and so finds no ghost. */
static struct frame *choose_victim(struct pool *pool)
{
    struct arc *arc = pool_state(pool);
    struct ghost *ghost = memo_find(pool, pool_faulting_page(pool));
    uint64_t t1 = ONE_FRAME * arc->t1.length;

    if (ghost)
        adapt(pool, ghost);
    if (t1 > arc->p)
        return least_recent(pool, &arc->t1,
                            "T1 was above its target size, and it was least recently used there");
    if (t1 > 0 && t1 == arc->p && ghost && ghost->memo.list == &arc->b2)
        return least_recent(pool, &arc->t1,
                            "the new page was in B2, T1 was at its target size, and it was least "
                            "recently used there");
    if (!arc->t2.head)
        return least_recent(pool, &arc->t1, "T2 was empty, and it was least recently used in T1");
    return least_recent(pool, &arc->t2,
                        "T1 was not above its target size, and it was least recently used in T2");
}

static const char *describe(const struct frame *frame)
{
    return frame_value(frame) == AGAIN ? "T2" : "T1";
}

const struct policy policy = {
    .summary = "two LRU lists, for pages used once and used again, sized by remembering evictions",
    .aliases = "adaptive-replacement-cache",
    .beyond_textbook = true,
    .state_size = sizeof(struct arc),
    .most_memos = most_memos,
    .memo_size = sizeof(struct ghost),
    .on_load = on_load,
    .on_reference = on_reference,
    .on_remove = on_remove,
    .choose_victim = choose_victim,
    .describe = describe,
};
