/* Gathers dirty pages, sorts them, and gives them slots in a row. */
#include "mm/allocation/cluster.h"

#include "mm/disk_transfer.h"
#include "mm/page_table.h"
#include "mm/swap.h"

static bool comes_before(const struct mapping *a, const struct mapping *b)
{
    return a->space == b->space ? a->page < b->page : a->space->pid < b->space->pid;
}

/* Neighbours in memory become neighbours on the disk, where one request can read them back. */
static void sort_by_page(struct frame **frames, unsigned count)
{
    for (unsigned sorted = 1; sorted < count; sorted++) {
        struct frame *frame = frames[sorted];
        unsigned i = sorted;

        for (; i > 0 && comes_before(frame->mappings, frames[i - 1]->mappings); i--)
            frames[i] = frames[i - 1];
        frames[i] = frame;
    }
}

void cluster_write(struct frame **frames, unsigned count)
{
    sort_by_page(frames, count);
    for (unsigned i = 0; count > 1 && i < count; i++) /* a page alone can keep its slot */
        slot_detach(frames[i]);
    for (unsigned run; (run = count) > 0; frames += run, count -= run) {
        slot_t first = frames[0]->slot;

        while (!first && !(first = slots_take(run)))
            run /= 2;
        for (unsigned i = 0; i < run; i++)
            slot_attach(frames[i], first + i);
        transfer_start(TRANSFER_WRITE, frames, run);
    }
}

static bool is_among(const struct frame *frame, struct frame **frames, unsigned count)
{
    while (count > 0 && frames[count - 1] != frame)
        count--;
    return count > 0;
}

void cluster_write_with_neighbours(struct frame *victim)
{
    const struct mapping *owner = victim->mappings;
    unsigned most = victim->pool->isolated ? 1 : MIN(settings.cluster, swap_free_slots());
    struct frame *frames[TRANSFER_PAGES];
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
    cluster_write(frames, count);
}
