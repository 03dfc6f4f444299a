/* The swap disk's slots. A slot is in use while page-table entries name it, or while a frame holds
 * its page. After a fork both can be so at once: one owner has read the page back, and the others
 * will find that frame through the slot. */
#pragma once

#include "drivers/disk.h"
#include "mm/frame.h"

struct slot {
    struct frame *frame; /* that holds its page, or NULL */
    unsigned users : 31; /* page-table entries that name it */
    unsigned bad : 1;    /* the disk failed here: its page is lost, and it is never used again */
};

extern struct disk swap_disk;
extern struct slot *slot_table; /* an entry means something only while slot_in_use */

void swap_init(void); /* finds the disk, or says that there is none */

unsigned swap_slots(void);
unsigned swap_free_slots(void);
unsigned swap_used_slots(void);
unsigned swap_retired_slots(void);
slot_t swap_extent(void); /* no slot from here on has ever been used */
bool slot_in_use(slot_t slot);

bool swap_is_full(void);                           /* or missing, or broken */
bool swap_has_room_for(const struct frame *frame); /* to be evicted: a clean page needs none */
void swap_promise(unsigned slots); /* to pages about to be written: they no longer count as free */
void swap_note_write(bool ok);

/* The first of that many free slots in a row, or NO_SLOT. At least one slot must be free. */
slot_t slots_take(unsigned count);

/* Has the frame a slot that only it uses, and that another page could be written to? */
bool slot_is_spare(const struct frame *frame);

static inline void slot_attach(struct frame *frame, slot_t slot)
{
    frame->slot = slot;
    slot_table[slot].frame = frame;
}

static inline void slot_add_user(slot_t slot)
{
    slot_table[slot].users++;
}

void slot_detach(struct frame *frame); /* from its slot, if it has one */
void slot_drop_user(slot_t slot);
