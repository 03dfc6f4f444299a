/* 2Q, in its full version (Johnson and Shasha, VLDB 1994).
 *
 * A new page waits in the FIFO queue A1in. Uses there count for nothing, since a page is often used
 * several times in a burst and then never again. A1out remembers the pages evicted from A1in. Only
 * a page that faults while it is remembered joins Am, the LRU list that has most of the frames. */
#include "mm/policy.h"

/* A frame's value. */
enum place {
    A1IN,
    AM,
};

struct two_queues {
    struct queue a1in, am; /* the head goes first */
    struct memo_list a1out;
};

/* The paper's Kin and Kout: the sizes of A1in and A1out, in a pool of c frames. */
static unsigned k_in(unsigned c)
{
    return c / 4;
}

static unsigned k_out(unsigned c)
{
    return c / 2;
}

/* The paper looks for the faulting page before it evicts. Here the load comes after the eviction,
 * so A1out may run over until then, and no victim can push that page out. */
static unsigned most_memos(unsigned capacity)
{
    return capacity + 1;
}

static struct queue *queue_of(struct two_queues *queues, const struct frame *frame)
{
    return frame_value(frame) == AM ? &queues->am : &queues->a1in;
}

static void on_load(struct pool *pool, struct frame *frame)
{
    struct two_queues *queues = pool_state(pool);
    struct page_memo *ghost = memo_find(pool, frame_page(frame));

    frame_set_value(frame, ghost ? AM : A1IN);
    queue_append(queue_of(queues, frame), frame);
    if (ghost)
        memo_forget(pool, ghost);
    memo_list_trim(pool, &queues->a1out, k_out(pool_size(pool)));
}

static void on_reference(struct pool *pool, struct frame *frame)
{
    struct two_queues *queues = pool_state(pool);

    if (frame_value(frame) == AM)
        queue_move_to_tail(&queues->am, frame);
}

static void on_remove(struct pool *pool, struct frame *frame)
{
    struct two_queues *queues = pool_state(pool);

    queue_remove(queue_of(queues, frame), frame);
    if (frame_is_victim(frame) && frame_value(frame) == A1IN)
        memo_list_add(pool, &queues->a1out, frame_page(frame));
}

/* The paper's reclaimfor. */
static struct frame *choose_victim(struct pool *pool)
{
    struct two_queues *queues = pool_state(pool);

    if (queues->a1in.length > k_in(pool_size(pool))) {
        pool_explain(pool, "A1in had more than a quarter of the frames, and it was earliest there");
        return queues->a1in.head;
    }
    if (!queues->am.head) {
        pool_explain(pool, "Am was empty, and it was earliest in A1in");
        return queues->a1in.head;
    }
    pool_explain(pool, "A1in was within its share, and it was least recently used in Am");
    return queues->am.head;
}

static const char *describe(const struct frame *frame)
{
    return frame_value(frame) == AM ? "Am" : "A1in";
}

const struct policy policy = {
    .summary = "a FIFO queue for new pages, and an LRU list for those that fault again soon",
    .aliases = "two-queue two-q",
    .beyond_textbook = true,
    .state_size = sizeof(struct two_queues),
    .most_memos = most_memos,
    .on_load = on_load,
    .on_reference = on_reference,
    .on_remove = on_remove,
    .choose_victim = choose_victim,
    .describe = describe,
};
