/* Last in, first out: evict the page that came in last. Once memory is full, all replacement
 * happens in one frame, and the other pages stay for ever. */
#include "mm/policy.h"

static struct frame *choose_victim(struct pool *pool)
{
    struct queue *arrivals = pool_state(pool);

    return arrivals->tail;
}

const struct policy policy = {
    .summary = "the page loaded latest",
    .aliases = "last-in-first-out",
    .reason = "it was loaded latest",
    .state_size = sizeof(struct queue),
    .on_load = pool_enqueue,
    .on_remove = pool_dequeue,
    .choose_victim = choose_victim,
};
