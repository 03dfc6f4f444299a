/* Second chance: FIFO, but an oldest page that has been used goes to the back as if it were new. */
#include "mm/policy.h"

static uint32_t clear_on_tick;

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
    .aliases = "fifo-reinsertion",
    .reason = "it reached the head of the list with R=0",
    .state_size = sizeof(struct queue),
    .on_load = pool_enqueue,
    .on_remove = pool_dequeue,
    .choose_victim = choose_victim,

    /* Some courses also let the timer clear R. */
    .options = {{"clear-on-tick", &clear_on_tick, 0, 1, "1 has each tick clear every R"}},
    .on_tick = pool_clear_referenced,
    .ticks_only_if = &clear_on_tick,
    .ticks_to_settle = 1,
};
