/* The frame table, and its two queues of free frames. */
#include "mm/frame.h"

#include "mm/hard_cases/waiting_line.h"
#include "mm/support/kmem.h"
#include "mm/swap.h"

struct frame *frame_table;
paddr_t frames_start;
unsigned frames_being_freed;

static struct queue empty_frames;
static struct queue standby_frames; /* the oldest is reused first */

void frames_init(void)
{
    bool addressable = settings.frames < (DEVICE_BASE - KERNEL_BASE) / PAGE_SIZE;
    void *memory = addressable ? kmem_allocate_raw(settings.frames * PAGE_SIZE) : NULL;

    frame_table = memory ? kmem_allocate(settings.frames * sizeof *frame_table) : NULL;
    if (!frame_table)
        panic("frames=%u needs more memory than this machine has", (unsigned)settings.frames);
    frames_start = kernel_to_physical(memory);
    for (unsigned i = 0; i < settings.frames; i++)
        queue_append(&empty_frames, &frame_table[i]);
}

unsigned frames_free(void)
{
    return empty_frames.length + standby_frames.length;
}

struct frame *frames_dequeue_free(void)
{
    struct queue *queue = empty_frames.head ? &empty_frames : &standby_frames;
    struct frame *frame = queue->head;

    if (frame)
        queue_remove(queue, frame);
    return frame;
}

void frame_free_if_unused(struct frame *frame)
{
    if (frame->mappings || frame->claimed || frame->reading || frame->writing ||
        frame->state == FRAME_SET_ASIDE)
        return;
    if (frame->state == FRAME_STANDBY)
        queue_remove(&standby_frames, frame);
    else
        pool_leave(frame);
    slot_detach(frame);
    frame->state = FRAME_EMPTY;
    queue_append(&empty_frames, frame);
    line_wake();
}

void frame_stand_by(struct frame *frame)
{
    if (frame->mappings && frame_dirty(frame)) {
        frame->freeing = true;
        frames_being_freed++;
        return;
    }
    pool_leave(frame);
    frame->state = FRAME_STANDBY;
    queue_append(&standby_frames, frame);
}

static void stop_freeing(struct frame *frame)
{
    frame->freeing = false;
    frames_being_freed--;
    wake_all(&frames_being_freed);
}

void frame_write_ended(struct frame *frame)
{
    frame->writing = false;
    if (frame->freeing) {
        stop_freeing(frame);
        if (frame->mappings && frame_dirty(frame))
            pool_admit(frame); /* the write failed, or began before the page's last change */
        else
            frame_stand_by(frame);
    }
    frame_free_if_unused(frame);
    wake_all(frame);
}

void frame_recall(struct frame *frame, struct pool *pool)
{
    if (frame->freeing)
        stop_freeing(frame);
    if (frame->state == FRAME_STANDBY) {
        queue_remove(&standby_frames, frame);
        pool_join(pool, frame);
    }
    pool_admit(frame);
}
