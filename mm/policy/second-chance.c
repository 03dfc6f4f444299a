/* Second chance: FIFO, but an oldest page that has been used goes to the back as if it were new. */
#include "mm/policy.h"

static struct frame *choose_victim(struct pool *pool)
{
    struct queue *arrivals = pool_state(pool);

    while (frame_referenced(arrivals->head)) {
        frame_clear_referenced(arrivals->head);
        queue_move_to_tail(arrivals, arrivals->head);
    }
    return arrivals->head;
}

const struct policy policy = {
    .summary = "FIFO, but a head with R=1 has R cleared and goes to the tail",
    .aliases = "fifo-reinsertion scr",
    .reason = "it reached the head of the list with R=0",
    .state_size = sizeof(struct queue),
    .on_load = pool_enqueue,
    .on_remove = pool_dequeue,
    .offers_clear_on_tick = true,
    .choose_victim = choose_victim,
};
