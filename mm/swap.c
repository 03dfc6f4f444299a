/* Allocates slots, and counts their users. */
#include "mm/swap.h"

#include "drivers/ata.h"
#include "drivers/link.h"
#include "drivers/virtio.h"
#include "lib/bitmap.h"
#include "lib/upcalls.h"
#include "mm/support/hooks.h"
#include "mm/support/kmem.h"

#define SIGNATURE  "FAULTLINE SWAP 1"
#define MOST_SLOTS (1u << 20) /* a page-table entry has 20 bits for one */

/* After this many failed writes in a row, it is the disk that is bad and not its slots. */
#define MOST_FAILURES 32

struct disk swap_disk;
struct slot *slot_table;

static struct bitmap taken;
static unsigned unused, used, promised, failures; /* a slot that is neither has been retired */
static slot_t extent;

void swap_init(void)
{
    if (!ata_probe(&swap_disk, ATA_PRIMARY) && !virtio_probe(&swap_disk)) {
        notify("there is no swap disk: running without swap");
        return;
    }
    if (!disk_is_signed(&swap_disk, SIGNATURE)) {
        notify("the disk lacks the swap signature, so it is left alone: running without swap");
        return;
    }
    taken.size = MIN(swap_disk.blocks, MOST_SLOTS);
    taken.words = kmem_allocate(BITMAP_BYTES(taken.size));
    slot_table = kmem_allocate_raw(taken.size * sizeof *slot_table);
    if (!taken.words || !slot_table)
        panic("%u swap slots need more memory than this machine has", swap_slots());
    extent = bitmap_take(&taken, NO_SLOT, 1) + 1; /* the signature's */
    unused = swap_slots();
}

unsigned swap_slots(void)
{
    return taken.size ? taken.size - 1 : 0;
}

static bool writable(void)
{
    return failures < MOST_FAILURES && !swap_disk.dead;
}

unsigned swap_free_slots(void)
{
    return swap_is_full() ? 0 : unused - promised;
}

unsigned swap_used_slots(void)
{
    return used;
}

unsigned swap_retired_slots(void)
{
    return swap_slots() - unused - used;
}

slot_t swap_extent(void)
{
    return extent;
}

bool slot_in_use(slot_t slot)
{
    return slot != NO_SLOT && slot < extent && bitmap_taken(&taken, slot);
}

bool swap_is_full(void)
{
    return unused <= promised || !writable();
}

bool swap_has_room_for(const struct frame *frame)
{
    return !swap_is_full() || (frame->slot && writable()) || !frame_dirty(frame);
}

void swap_promise(unsigned slots)
{
    promised = slots;
}

void swap_note_write(bool ok)
{
    if (failures < MOST_FAILURES) {
        failures = ok ? 0 : failures + 1;
        if (failures == MOST_FAILURES)
            notify("%u writes in a row failed: nothing more is written to swap", failures);
    }
}

/* Next fit: searching from slot 0 each time would cross the same small holes again and again. It
 * goes back once it has taken as many slots as are in use, which keeps the disk compact. */
slot_t slots_take(unsigned count)
{
    static slot_t next;
    static unsigned taken_this_lap;

    slot_t first = taken_this_lap < used ? bitmap_take(&taken, next, count) : BITMAP_FULL;
    if (first == BITMAP_FULL) {
        taken_this_lap = 0;
        first = bitmap_take(&taken, 0, count);
    }
    if (first == BITMAP_FULL) {
        if (count == 1)
            panic("a page was to be written, but all %u slots are taken", swap_slots());
        return NO_SLOT;
    }
    for (next = first; next < first + count; next++)
        slot_table[next] = (struct slot){0};
    taken_this_lap += count;
    unused -= count;
    used += count;
    extent = MAX(extent, next);
    return first;
}

static void free_if_unused(slot_t slot)
{
    if (slot_table[slot].users > 0 || slot_table[slot].frame)
        return;
    if (mechanisms_keep_pages)
        CALL_HOOKS(forget, slot);
    used--;
    if (!slot_table[slot].bad) {
        bitmap_give_back(&taken, slot, 1);
        unused++;
    }
}

bool slot_is_spare(const struct frame *frame)
{
    return frame->slot && !slot_table[frame->slot].users && !frame->writing && writable();
}

void slot_detach(struct frame *frame)
{
    if (!frame->slot)
        return;
    slot_table[frame->slot].frame = NULL;
    free_if_unused(frame->slot);
    frame->slot = NO_SLOT;
}

void slot_drop_user(slot_t slot)
{
    slot_table[slot].users--;
    free_if_unused(slot);
}
