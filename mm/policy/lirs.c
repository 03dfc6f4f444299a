/* LIRS, the low inter-reference recency set (Jiang and Zhang, SIGMETRICS 2002).
 *
 * LRU asks how long ago a page was used. LIRS asks how far apart its last two uses were. Pages with
 * a short gap are LIR, and have nearly all the frames. The others are HIR, and pass through the
 * short queue Q, whose head is the victim.
 *
 * The stack S has pages in the order of their last use, evicted ones too, down to the least recent
 * LIR page. So a HIR page that is used while it is in S has a shorter gap than that LIR page can
 * have next, and the two change places.
 *
 * Here S is kept as two lists, of the pages in memory and of the evicted ones, so that the oldest
 * evicted page is found without a search. Times of last use say how the two fit together. */
#include "mm/policy.h"

#define STACK_PAGES_PER_FRAME 8

struct page {
    struct page_memo in_stack; /* its place in S, if it has one */
    struct frame *frame;
    uint64_t last_use;
    bool is_lir;
    bool used; /* it has had its first reference, which is no hit */
};

struct ghost {
    struct page_memo memo;
    uint64_t last_use;
};

struct lirs {
    struct memo_list stack, evicted; /* the oldest of `stack` is the bottom of S */
    struct queue q;
    unsigned lir_pages;
    uint64_t time;
    const struct frame *latest; /* of the reference just before */
    struct page pages[];        /* by frame number */
};

static size_t table_size(unsigned capacity)
{
    return capacity * sizeof(struct page);
}

static unsigned most_memos(unsigned capacity)
{
    return STACK_PAGES_PER_FRAME * capacity;
}

static struct page *page_in(const struct frame *frame)
{
    struct lirs *lirs = pool_state(pool_of(frame));

    return &lirs->pages[frame_number(frame)];
}

/* The paper's Llirs. HIR pages have the other frames: one in a hundred, and at least two. */
static unsigned most_lir_pages(const struct pool *pool)
{
    unsigned c = pool_size(pool);

    return c > 2 ? c - MAX(2, c / 100) : c == 2;
}

/* ---- The stack ---- */

static struct page *bottom(const struct lirs *lirs)
{
    return (struct page *)lirs->stack.oldest;
}

static bool is_above_bottom(const struct lirs *lirs, const struct page_memo *ghost)
{
    return bottom(lirs) && ((const struct ghost *)ghost)->last_use > bottom(lirs)->last_use;
}

/* A HIR page below every LIR page cannot beat one at its next use, so it leaves S. */
static void prune(struct pool *pool)
{
    struct lirs *lirs = pool_state(pool);

    while (bottom(lirs) && !bottom(lirs)->is_lir)
        memo_unlist(&bottom(lirs)->in_stack);
    while (lirs->evicted.oldest && !is_above_bottom(lirs, lirs->evicted.oldest))
        memo_forget(pool, lirs->evicted.oldest);
}

/* The LIR page at the bottom becomes HIR. */
static void demote_bottom(struct pool *pool)
{
    struct lirs *lirs = pool_state(pool);

    bottom(lirs)->is_lir = false;
    lirs->lir_pages--;
    queue_append(&lirs->q, bottom(lirs)->frame);
    prune(pool);
}

static void keep_to_limits(struct pool *pool)
{
    struct lirs *lirs = pool_state(pool);
    unsigned most_in_stack = STACK_PAGES_PER_FRAME * MAX(pool_size(pool), pool_count(pool));

    prune(pool);
    while (lirs->lir_pages > most_lir_pages(pool))
        demote_bottom(pool);
    memo_list_trim(pool, &lirs->evicted, most_in_stack - lirs->stack.length);
}

static void move_to_top(struct lirs *lirs, struct page *page)
{
    page->last_use = ++lirs->time;
    memo_append(&lirs->stack, &page->in_stack);
}

/* ---- The policy ---- */

/* For a page that is neither LIR nor in Q. While LIR pages are too few, any page becomes one. */
static void classify(struct pool *pool, struct page *page, bool has_short_gap)
{
    struct lirs *lirs = pool_state(pool);

    page->is_lir = has_short_gap || lirs->lir_pages < most_lir_pages(pool);
    if (page->is_lir)
        lirs->lir_pages++;
    else
        queue_append(&lirs->q, page->frame);
}

static void on_load(struct pool *pool, struct frame *frame)
{
    struct lirs *lirs = pool_state(pool);
    struct page_memo *ghost = memo_find(pool, frame_page(frame));
    struct page *page = page_in(frame);

    *page = (struct page){.frame = frame};
    classify(pool, page, ghost && is_above_bottom(lirs, ghost));
    if (ghost)
        memo_forget(pool, ghost);
    move_to_top(lirs, page);
    keep_to_limits(pool);
}

static void on_reference(struct pool *pool, struct frame *frame)
{
    struct lirs *lirs = pool_state(pool);
    struct page *page = page_in(frame);

    if (page->used && frame == lirs->latest)
        return;
    if (!page->is_lir) {
        queue_remove(&lirs->q, frame);
        classify(pool, page, page->used && page->in_stack.list);
    }
    page->used = true;
    lirs->latest = frame;
    move_to_top(lirs, page);
    keep_to_limits(pool);
}

static void on_remove(struct pool *pool, struct frame *frame)
{
    struct lirs *lirs = pool_state(pool);
    struct page *page = page_in(frame);

    if (page->is_lir)
        lirs->lir_pages--;
    else
        queue_remove(&lirs->q, frame);
    if (frame_is_victim(frame) && page->in_stack.list) {
        struct ghost *ghost = memo_list_add(pool, &lirs->evicted, frame_page(frame));

        ghost->last_use = page->last_use;
    }
    memo_unlist(&page->in_stack);
    prune(pool);
}

static struct frame *choose_victim(struct pool *pool)
{
    struct lirs *lirs = pool_state(pool);

    if (!lirs->q.head) { /* in a pool that is not full */
        pool_explain(pool, "every page was LIR, and it was the least recently used");
        return bottom(lirs)->frame;
    }
    return lirs->q.head;
}

static const char *describe(const struct frame *frame)
{
    return page_in(frame)->is_lir ? "LIR" : "HIR";
}

const struct policy policy = {
    .summary = "keeps the pages whose last two uses were closest together",
    .aliases = "low-inter-reference-recency-set",
    .reason = "it led the queue of HIR pages",
    .beyond_textbook = true,
    .state_size = sizeof(struct lirs),
    .table_size = table_size,
    .most_memos = most_memos,
    .memo_size = sizeof(struct ghost),
    .on_load = on_load,
    .on_reference = on_reference,
    .on_remove = on_remove,
    .choose_victim = choose_victim,
    .describe = describe,
};
