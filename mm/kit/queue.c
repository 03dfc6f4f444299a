/* Queues of frames: doubly linked, through the frames themselves. */
#include "mm/pool.h"

void queue_append(struct queue *queue, struct frame *frame)
{
    frame->previous = queue->tail;
    frame->next = NULL;
    *(queue->tail ? &queue->tail->next : &queue->head) = frame;
    queue->tail = frame;
    queue->length++;
}

void queue_remove(struct queue *queue, struct frame *frame)
{
    *(frame->previous ? &frame->previous->next : &queue->head) = frame->next;
    *(frame->next ? &frame->next->previous : &queue->tail) = frame->previous;
    queue->length--;
}

void queue_move_to_tail(struct queue *queue, struct frame *frame)
{
    if (frame == queue->tail)
        return;
    queue_remove(queue, frame);
    queue_append(queue, frame);
}

struct frame *queue_next(const struct frame *frame)
{
    return frame->next;
}

void pool_enqueue(struct pool *pool, struct frame *frame)
{
    queue_append(pool->state, frame);
}

void pool_dequeue(struct pool *pool, struct frame *frame)
{
    queue_remove(pool->state, frame);
}
