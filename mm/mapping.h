/* The two-way link between pages and frames: a page-table entry names a frame, and the frame lists
 * the entries that name it. Nothing here sleeps. */
#pragma once

#include "mm/usage_bits.h"

/* Points a page's entry at `frame`, hidden, in place of any slot. The entry must exist, and not be
 * resident. False if memory is short, which cannot happen for a first mapping or a home. */
bool mapping_add(struct space *space, vaddr_t page, struct frame *frame);

/* Sets a resident page's entry to 0. If no other page maps its frame, that becomes free. */
void mapping_remove(struct space *space, vaddr_t page);

/* The same for a page that is anywhere: it also gives up its slot, and leaves the working set. */
void page_discard(struct space *space, vaddr_t page);

/* Gives a page another address, whose entry must exist and be 0. No byte is copied. */
void page_move(struct space *space, vaddr_t from, vaddr_t to);

/* Cuts a frame off from its page, whose entries then say where else the page can be found. The
 * frame must be clean, unless nobody maps it. */
void frame_vacate(struct frame *frame);

struct mapping *mapping_find(const struct space *space, vaddr_t page); /* NULL if not resident */

/* Detaches a frame that has one user from its slot and its file, which no longer hold what it
 * does. */
void frame_forget_copies(struct frame *frame);

/* Is the page that maps the frame all that needs it now? */
bool frame_has_one_user(const struct frame *frame);

/* Would a write to this frame show through in any other page, now or later? */
bool frame_is_shared(const struct frame *frame);

/* Makes a resident page present, and writable if it may be, for an access about to be restarted. */
void page_grant(struct space *space, vaddr_t page, const struct region *region, enum touch touch);

/* The same for a page that may be wanted next; unless its first touch has to be seen by a fault. */
void page_offer(struct space *space, vaddr_t page, const struct region *region);
