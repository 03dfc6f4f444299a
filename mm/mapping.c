/* Keeps page-table entries and the reverse map in step. */
#include "mm/mapping.h"

#include "lib/linux.h"
#include "mm/observer.h"
#include "mm/sharing/mlock.h"
#include "mm/support/kmem.h"
#include "mm/swap.h"

/* The first process to map the page stays first: its clock and counters apply. */
static void link_mapping(struct frame *frame, struct mapping *mapping)
{
    bool is_first = !frame->mappings || frame->mappings == frame->home;

    mapping->link = is_first ? &frame->mappings : &frame->mappings->next;
    if ((mapping->next = *mapping->link))
        mapping->next->link = &mapping->next;
    *mapping->link = mapping;
    if (mapping->space->object)
        frame->home = mapping;
}

bool mapping_add(struct space *space, vaddr_t page, struct frame *frame)
{
    struct mapping *room = &frame->room[space->object ? 1 : 0];
    struct mapping *mapping = room->space ? kmem_allocate_for_fault(sizeof *mapping) : room;
    slot_t slot = pte_slot(pte_get(space, page));

    if (!mapping)
        return false;
    *mapping = (struct mapping){space, page, .allocated = mapping != room};
    link_mapping(frame, mapping);
    *pte_mapping(pte_find(space, page)) = mapping;
    pte_set(space, page, pte_for_frame(frame));
    OBSERVE(EVENT_MAPPED, space, page);
    space->resident++;
    space->most_resident = MAX(space->most_resident, space->resident);
    if (slot) {
        slot_drop_user(slot);
        space->swapped--;
    }
    return true;
}

struct mapping *mapping_find(const struct space *space, vaddr_t page)
{
    return pte_frame(pte_get(space, page)) ? *pte_mapping(pte_find(space, page)) : NULL;
}

void page_move(struct space *space, vaddr_t from, vaddr_t to)
{
    struct mapping *mapping = mapping_find(space, from);

    if (mapping)
        mapping->page = to;
    *pte_mapping(pte_find(space, to)) = mapping;
    pte_set(space, to, pte_get(space, from));
    pte_set(space, from, 0);
    working_set_forget(space, from);
    OBSERVE(EVENT_MOVED, space, from, to);
}

/* Takes a mapping out of its frame's reverse map and frees it. Its page gets the new entry. */
static void unlink_mapping(struct frame *frame, struct mapping *mapping, pte_t new_entry)
{
    if (!frame->mappings->next)
        CALL_HOOKS(page_gone, frame);
    pte_set(mapping->space, mapping->page, new_entry);
    mapping->space->resident--;

    if ((*mapping->link = mapping->next))
        mapping->next->link = mapping->link;
    if (mapping == frame->home)
        frame->home = NULL;
    mapping->space = NULL;
    if (mapping->allocated)
        kmem_free(mapping, sizeof *mapping);
}

/* The same, but the frame keeps the R and M that the entry had. */
static void unmap(struct frame *frame, struct mapping *mapping, pte_t new_entry)
{
    bits_collect_accessed(frame, mapping);
    bits_collect_dirty(frame, mapping);
    unlink_mapping(frame, mapping, new_entry);
}

void mapping_remove(struct space *space, vaddr_t page)
{
    struct frame *frame = pte_frame(pte_get(space, page));
    struct mapping *mapping = mapping_find(space, page);

    if (!mapping)
        panic("page 0x%08x was to be taken off its frame, but is not resident", (unsigned)page);
    lock_set(mapping, false);

    bool is_last = mapping == frame->home || frame_has_one_user(frame);
    if (is_last && frame->state == FRAME_IN_USE)
        pool_withdraw(frame, NOT_AS_VICTIM); /* while the policy can still ask whose page it is */
    unmap(frame, mapping, 0);
    if (is_last && frame->home)
        unmap(frame, frame->home, 0);
    frame_free_if_unused(frame);
}

void page_discard(struct space *space, vaddr_t page)
{
    pte_t entry = pte_get(space, page);

    if (pte_frame(entry)) {
        mapping_remove(space, page);
    } else if (pte_slot(entry)) {
        slot_drop_user(pte_slot(entry));
        space->swapped--;
    }
    pte_set(space, page, 0);
    working_set_forget(space, page);
}

void frame_vacate(struct frame *frame)
{
    for (struct mapping *mapping; (mapping = frame->mappings);) {
        bool names_slot = frame->slot && (!frame->home || mapping == frame->home);

        if (names_slot) {
            slot_add_user(frame->slot);
            mapping->space->swapped++;
        }
        bits_collect_accessed(frame, mapping); /* for the working set */
        unlink_mapping(frame, mapping, pte_for_evicted(names_slot ? frame->slot : NO_SLOT));
    }
    slot_detach(frame);
    frame->referenced = frame->dirty = false;
}

void frame_forget_copies(struct frame *frame)
{
    slot_detach(frame);
    if (frame->home)
        unmap(frame, frame->home, 0);
}

bool frame_has_one_user(const struct frame *frame)
{
    return frame_has_one_mapper(frame) && !frame_is_kept_by_object(frame) &&
           frame->state != FRAME_SET_ASIDE;
}

/* Others may use the frame now, or find it later through its object or its slot. */
bool frame_is_shared(const struct frame *frame)
{
    return !frame_has_one_mapper(frame) || frame->state == FRAME_SET_ASIDE || frame->home ||
           (frame->slot && slot_table[frame->slot].users > 0);
}

void page_grant(struct space *space, vaddr_t page, const struct region *region, enum touch touch)
{
    /* A private page that is shared for now stays read-only, so a write faults and copies it. */
    bool must_copy = !region->shared && frame_is_shared(pte_frame(pte_get(space, page)));

    page_show(space, page, touch, region->protection & PROT_WRITE && !must_copy);
}

void page_offer(struct space *space, vaddr_t page, const struct region *region)
{
    if (!settings.soft_bits)
        page_grant(space, page, region, TOUCH_NONE);
    if (settings.watching)
        page_hide_to_watch(space, page);
}
