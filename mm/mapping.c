/* Keeps page-table entries and the reverse map in step. */
#include "mm/mapping.h"

#include "lib/linux.h"
#include "mm/kmem.h"
#include "mm/mlock.h"
#include "mm/observer.h"
#include "mm/space.h"
#include "mm/swap.h"
#include "mm/usage_bits.h"

/* Each entry knows the link that points at its mapping. So a mapping is found, and taken out,
 * without a walk past all the others that share the frame. */
static struct mapping ***link_of(const struct space *space, vaddr_t page)
{
    return pte_link(pte_find(space, page));
}

static void set_link(struct mapping **link, struct mapping *mapping)
{
    *link = mapping;
    if (mapping)
        *link_of(mapping->space, mapping->page) = link;
}

bool mapping_add(struct space *space, vaddr_t page, struct frame *frame)
{
    bool urgent = !frame->mappings || space->object;
    struct mapping *mapping =
        (urgent ? kmem_allocate_urgently : kmem_allocate_for_fault)(sizeof *mapping);
    slot_t slot = pte_slot(pte_get(space, page));

    if (!mapping)
        return false;

    /* The first process to map the page stays first: its clock and counters apply. */
    bool is_first = !frame->mappings || frame->mappings == frame->home;
    struct mapping **link = is_first ? &frame->mappings : &frame->mappings->next;
    if (space->object)
        frame->home = mapping;
    *mapping = (struct mapping){.space = space, .page = page};
    set_link(&mapping->next, *link);
    set_link(link, mapping);
    pte_set(space, page, frame_address(frame) | PTE_RESIDENT);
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
    struct mapping **link = pte_frame(pte_get(space, page)) ? *link_of(space, page) : NULL;

    return link ? *link : NULL;
}

void mapping_move(struct space *space, vaddr_t from, vaddr_t to)
{
    struct mapping *mapping = mapping_find(space, from);

    if (!mapping)
        return;
    mapping->page = to;
    *link_of(space, to) = *link_of(space, from);
    *link_of(space, from) = NULL;
}

/* Takes a mapping out of its frame's reverse map and frees it. Its page gets the new entry. */
static void unlink_mapping(struct frame *frame, struct mapping *mapping, pte_t new_entry)
{
    struct mapping ***link = link_of(mapping->space, mapping->page);

    if (!frame->mappings->next)
        CALL_HOOKS(page_gone, frame);
    pte_set(mapping->space, mapping->page, new_entry);
    mapping->space->resident--;

    set_link(*link, mapping->next);
    *link = NULL;
    if (mapping == frame->home)
        frame->home = NULL;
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

    if (!frame || !mapping)
        panic("page 0x%08x was to be taken off its frame, but is not resident", (unsigned)page);
    lock_set(mapping, false);

    bool is_last = mapping == frame->home || frame_has_one_user(frame);
    if (is_last && frame->state == FRAME_IN_USE)
        pool_withdraw(frame); /* while the policy can still ask whose page it is */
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
        unmap(frame, mapping, names_slot ? frame->slot * PAGE_SIZE | PTE_SWAPPED : PTE_DROPPED);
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

static void make_present(struct space *space, vaddr_t page, const struct region *region,
                         pte_t entry)
{
    /* Without the CPU's dirty bit, the first write has to fault. */
    bool must_see_write = settings.soft_bits && !(entry & PTE_SOFT_DIRTY);
    bool must_copy = !region->shared && frame_is_shared(pte_frame(entry));

    if (region->protection & PROT_WRITE && !must_copy && !must_see_write)
        entry |= PTE_WRITABLE;
    pte_set(space, page, entry | PTE_PRESENT | PTE_USER);
    OBSERVE_TRAP(EVENT_PRESENT, space, page);
}

void page_grant(struct space *space, vaddr_t page, const struct region *region, bool write)
{
    /* The CPU would set these as the access restarts. But a tick or another fault may come first,
     * and the policy should already see the reference that caused this one. */
    pte_t bits = accessed_bit() | (write ? dirty_bit() : 0);

    make_present(space, page, region, pte_get(space, page) | bits);
}

void page_offer(struct space *space, vaddr_t page, const struct region *region)
{
    if (!settings.soft_bits && !watching())
        make_present(space, page, region, pte_get(space, page));
}
