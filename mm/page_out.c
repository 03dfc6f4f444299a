/* M is cleared as a write starts, not as it ends: if the page is still in use and changes on the
 * way, the CPU sets M again and the page will be written again. */
#include "mm/page_out.h"

#include "mm/counters.h"
#include "mm/disk_transfer.h"
#include "mm/observer.h"
#include "mm/swap.h"
#include "mm/usage_bits.h"

static void retire_slot(struct frame *frame)
{
    frame->dirty = true; /* the frame has the only copy */
    slot_table[frame->slot].bad = true;
    slot_detach(frame);
}

/* If a cluster fails, we cannot tell which slot is bad. So each page is tried again alone. */
static void on_written(struct transfer *transfer)
{
    bool alone = transfer->count == 1;

    if (transfer->ok || alone)
        swap_note_write(transfer->ok);
    for (unsigned i = 0; i < transfer->count; i++) {
        struct frame *frame = transfer->frames[i];

        if (!transfer->ok && alone)
            retire_slot(frame);
        if (transfer->ok || alone || !frame->mappings) {
            OBSERVE(EVENT_WRITE_ENDS, .frame = frame);
            frame_write_ended(frame);
        } else {
            transfer_start(TRANSFER_WRITE, &frame, 1, on_written);
        }
    }
}

static bool comes_before(const struct frame *a, const struct frame *b)
{
    const struct mapping *left = a->mappings, *right = b->mappings;

    return left->space == right->space ? left->page < right->page
                                       : left->space->pid < right->space->pid;
}

/* Neighbours in memory become neighbours on the disk, where one request can read them back. */
static void sort_by_page(struct frame **frames, unsigned count)
{
    for (unsigned sorted = 1; sorted < count; sorted++) {
        struct frame *frame = frames[sorted];
        unsigned i = sorted;

        for (; i > 0 && comes_before(frame, frames[i - 1]); i--)
            frames[i] = frames[i - 1];
        frames[i] = frame;
    }
}

void page_out_start(struct frame **frames, unsigned count)
{
    sort_by_page(frames, count);
    for (unsigned i = 0; i < count; i++) {
        frame_clear_dirty(frames[i]);
        frames[i]->writing = true;
        COUNT(frames[i]->mappings, page_outs);
        if (frames[i]->home)
            COUNT(frames[i]->mappings, shared_page_outs);
        OBSERVE(EVENT_WRITE_BEGINS, .frame = frames[i]);
    }
    for (unsigned done = 0, run; done < count; done += run) {
        run = slots_assign(frames + done, count - done);
        transfer_start(TRANSFER_WRITE, frames + done, run, on_written);
    }
}

static bool is_among(const struct frame *frame, struct frame **frames, unsigned count)
{
    while (count > 0 && frames[count - 1] != frame)
        count--;
    return count > 0;
}

/* With cluster above 1, the dirty pages after the victim are written with it, but stay. */
static unsigned gather_cluster(struct frame *victim, struct frame **frames)
{
    const struct mapping *owner = victim->mappings;
    unsigned most = victim->pool->isolated ? 1 : MIN(settings.cluster, swap_free_slots());
    unsigned count = 1;

    frames[0] = victim;
    for (vaddr_t page = owner->page + PAGE_SIZE; count < most && page < KERNEL_BASE;
         page += PAGE_SIZE) {
        struct frame *frame = page_in_use(owner->space, page);

        if (!frame || frame->pool != victim->pool || frame->writing || !frame_dirty(frame))
            break;
        if (frame_has_one_mapper(frame) || !is_among(frame, frames, count)) /* merged neighbours */
            frames[count++] = frame;
    }
    return count;
}

bool page_out(struct fault *fault, struct frame *victim)
{
    struct frame *frames[TRANSFER_PAGES];

    COUNT(fault, write_waits);
    for (;;) {
        while (victim->writing) /* perhaps by the policy's wish, since before it was chosen */
            sleep_on(victim);
        if (!frame_dirty(victim))
            return true;
        if (!victim->mappings || !swap_has_room_for(victim))
            return false;
        page_out_start(frames, gather_cluster(victim, frames));
    }
}

void frame_schedule_write(struct frame *frame)
{
    if (!frame->writing && frame_dirty(frame) && swap_has_room_for(frame))
        page_out_start(&frame, 1);
}
