/* S3-FIFO (Yang et al., SOSP 2023): three FIFO queues, of which a hit reorders none.
 *
 * Many pages are used only once, so a new page starts in the small queue S, which soon evicts it.
 * One that has hits there moves to the main queue M, where each hit buys another round. The ghost
 * queue G remembers the pages evicted from S, and one that comes back goes straight to M. */
#include "mm/policy.h"

#define MOST_HITS 3 /* the paper's counter has two bits */

static uint32_t threshold = 2;

struct page {
    bool in_main;
    bool used;     /* it has had its first reference, which is no hit */
    unsigned hits; /* the paper's freq */
};

struct s3_fifo {
    struct queue small, main; /* the head goes first */
    struct memo_list ghosts;
    struct page pages[]; /* by frame number */
};

static size_t table_size(unsigned capacity)
{
    return capacity * sizeof(struct page);
}

/* The paper looks for the faulting page before it evicts. Here the load comes after the eviction,
 * so G may run over until then, and no victim can push that page out. */
static unsigned most_memos(unsigned capacity)
{
    return capacity + 1;
}

static struct page *page_in(const struct frame *frame)
{
    struct s3_fifo *s3 = pool_state(pool_of(frame));

    return &s3->pages[frame_number(frame)];
}

static struct queue *queue_of(struct s3_fifo *s3, const struct frame *frame)
{
    return page_in(frame)->in_main ? &s3->main : &s3->small;
}

static void on_load(struct pool *pool, struct frame *frame)
{
    struct s3_fifo *s3 = pool_state(pool);
    struct page_memo *ghost = memo_find(pool, frame_page(frame));

    *page_in(frame) = (struct page){.in_main = ghost != NULL};
    queue_append(queue_of(s3, frame), frame);
    if (ghost)
        memo_forget(pool, ghost);
    memo_list_trim(pool, &s3->ghosts, 9 * pool_size(pool) / 10);
}

static void on_reference(struct pool *pool, struct frame *frame)
{
    struct page *page = page_in(frame);

    if (page->used && page->hits < MOST_HITS)
        page->hits++;
    page->used = true;
}

static void on_remove(struct pool *pool, struct frame *frame)
{
    struct s3_fifo *s3 = pool_state(pool);

    queue_remove(queue_of(s3, frame), frame);
    if (frame_is_victim(frame) && !page_in(frame)->in_main)
        memo_list_add(pool, &s3->ghosts, frame_page(frame));
}

/* The paper's evictS. NULL if every page has moved to M. */
static struct frame *victim_of_small(struct s3_fifo *s3)
{
    for (struct frame *frame; (frame = s3->small.head);) {
        struct page *page = page_in(frame);

        if (page->hits < threshold)
            return frame;
        queue_remove(&s3->small, frame);
        queue_append(&s3->main, frame);
        page->in_main = true;
        page->hits = 0;
    }
    return NULL;
}

/* The paper's evictM. */
static struct frame *victim_of_main(struct s3_fifo *s3)
{
    for (;;) {
        struct frame *frame = s3->main.head;

        if (page_in(frame)->hits == 0)
            return frame;
        page_in(frame)->hits--;
        queue_move_to_tail(&s3->main, frame);
    }
}

static struct frame *choose_victim(struct pool *pool)
{
    struct s3_fifo *s3 = pool_state(pool);
    unsigned c = pool_size(pool);
    struct frame *victim = s3->main.length > c - c / 10 ? NULL : victim_of_small(s3);

    if (victim) {
        pool_explain(pool, "it led the small queue, and had too few hits to move to the main one");
        return victim;
    }
    pool_explain(pool, s3->small.head
                           ? "the main queue was above its share, and it led that with count 0"
                           : "the small queue was empty, and it led the main one with count 0");
    return victim_of_main(s3);
}

static const char *describe(const struct frame *frame)
{
    static const char *const words[][MOST_HITS + 1] = {
        {"S:0", "S:1", "S:2", "S:3"},
        {"M:0", "M:1", "M:2", "M:3"},
    };

    return words[page_in(frame)->in_main][page_in(frame)->hits];
}

const struct policy policy = {
    .summary = "a small FIFO queue sifts new pages, and a main one keeps those that have hits",
    .options = {{"threshold", &threshold, 1, MOST_HITS, "hits that move a page to the main queue"}},
    .beyond_textbook = true,
    .state_size = sizeof(struct s3_fifo),
    .table_size = table_size,
    .most_memos = most_memos,
    .on_load = on_load,
    .on_reference = on_reference,
    .on_remove = on_remove,
    .choose_victim = choose_victim,
    .describe = describe,
};
