/* SIEVE (Zhang et al., NSDI 2024): a hand moves along a FIFO queue from older pages to newer. A
 * used page stays where it is, and a new page joins the far end rather than the victim's place. So
 * the hand soon reaches new pages, and sifts out those that were used only once. */
#include "mm/policy.h"

/* To the next newer page, or from the newest to the oldest. */
static void move_on(struct pool *pool, const struct frame *from)
{
    struct queue *arrivals = pool_state(pool);

    hand_move_to(pool, from == arrivals->tail ? arrivals->head : queue_next(from));
}

static void on_load(struct pool *pool, struct frame *frame)
{
    pool_enqueue(pool, frame);
    if (pool_count(pool) == 1)
        hand_move_to(pool, frame);
}

static void on_remove(struct pool *pool, struct frame *frame)
{
    if (frame == hand_peek(pool, 0))
        move_on(pool, frame);
    pool_dequeue(pool, frame);
}

static struct frame *choose_victim(struct pool *pool)
{
    for (;;) {
        struct frame *frame = hand_peek(pool, 0);

        if (!frame_referenced(frame))
            return frame;
        frame_clear_referenced(frame);
        move_on(pool, frame);
    }
}

const struct policy policy = {
    .summary = "a hand goes from older pages to newer, clearing R, until it meets R=0",
    .reason = "it was the first page with R=0 as the hand went from older to newer",
    .beyond_textbook = true,
    .shows_hand = true,
    .load_leaves_r_off = true,
    .state_size = sizeof(struct queue),
    .on_load = on_load,
    .on_remove = on_remove,
    .choose_victim = choose_victim,
};
