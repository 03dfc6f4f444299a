/* The list of a process's open pages, for reference_watch.c and recent_pages.c alone. A program may
 * take millions of soft faults, so these steps are inline. */
#pragma once

#include "mm/mapping.h"
#include "mm/observer.h"
#include "mm/watch/future.h"

#define NO_CODE KERNEL_BASE /* in place of the page of an instruction, if that is the kernel's */

#define for_each_open(each, watch)                                                                 \
    for (struct open_page *each = (watch)->open, *end = each + (watch)->count; (each) < end; each++)

static ALWAYS_INLINE struct open_page *find_open(struct watch *watch, vaddr_t page)
{
    for_each_open (each, watch)
        if (each->page == page)
            return each;
    return NULL;
}

static ALWAYS_INLINE struct open_page *add_open(struct space *space, vaddr_t page)
{
    struct open_page *added = &space->watch.open[space->watch.count++];

    added->page = page;
    added->pte = pte_find(space, page);
    return added;
}

/* The entry remembers that it is writable, so that reopen need not work that out. */
static ALWAYS_INLINE void hide(struct space *space, const struct open_page *open)
{
    if (pte_frame_in_use(*open->pte))
        pte_set(space, open->page, pte_hidden(*open->pte));
}

/* Tells the observers and the policy of a reference. */
static ALWAYS_INLINE void tell(struct frame *frame, struct space *space, vaddr_t page, bool write,
                               enum event_kind kind)
{
    OBSERVE(kind, space, page, write);
    if (policy.needs_future)
        future_advance(space_page_id(space, page));
    pool_reference(frame);
}

/* The same, for a page that an instruction is about to touch, so it must be present. */
static ALWAYS_INLINE void refer(struct space *space, const struct open_page *open, bool write,
                                enum event_kind kind)
{
    struct frame *frame = pte_frame_in_use(*open->pte);

    if (!frame) /* a locked page is no concern of the policy's, and any other will fault again */
        return;
    if (!policy.on_reference && !pte_has_rights(*open->pte)) /* nor may an observer save a fault */
        return;
    if (!pte_is_present(*open->pte)) {
        if (policy.on_reference)
            page_grant(space, open->page, region_at(space, open->page), TOUCH(write));
        else
            page_show(space, open->page, TOUCH_NONE, false);
    }
    tell(frame, space, open->page, write, kind);
}

/* ---- recent_pages.c, for watch=N ---- */

/* Tells of each open page that was used since the last look. `code` is the page of the instruction
 * that is about to restart, or NO_CODE. */
void recent_collect_uses(struct space *space, vaddr_t code);

/* Opens the faulting page, and hides the least recent. `same`: its instruction faulted last too. */
void recent_open(const struct fault *fault, vaddr_t code, bool same);
