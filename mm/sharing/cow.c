/* Sharing pages at fork, and copying them at the first write. */
#include "mm/sharing/cow.h"

#include "lib/string.h"
#include "mm/frame_obtain.h"
#include "mm/mapping.h"
#include "mm/sharing/mlock.h"
#include "mm/support/counters.h"
#include "mm/support/kmem.h"
#include "mm/swap.h"

static bool share_page(struct space *parent, struct space *child, vaddr_t page)
{
    pte_t entry = pte_get(parent, page);

    if (pte_frame(entry)) {
        if (!mapping_add(child, page, pte_frame(entry)))
            return false;
        page_write_protect(parent, page);
    } else if (pte_slot(entry)) {
        slot_add_user(pte_slot(entry));
        child->swapped++;
    }
    pte_set(child, page, pte_get(parent, page));
    return true;
}

bool cow_share(struct space *parent, struct space *child, vaddr_t start, vaddr_t end)
{
    for_each_used_page (page, parent, start, end)
        if (kmem_is_short() || !pte_create(child, page) || !share_page(parent, child, page))
            return false;
    return true;
}

enum fault_outcome cow_unshare(struct fault *fault, struct frame *shared)
{
    /* If nobody else uses it now, keep the frame, and leave the others the copy on the disk. */
    if (frame_has_one_user(shared)) {
        frame_forget_copies(shared);
        shared->dirty = true;
        return FAULT_SERVED;
    }

    instruction_hold(fault);
    struct frame *copy = frame_obtain(fault);
    if (!copy)
        return FAULT_KILLED;
    if (pte_frame(pte_get(fault->space, fault->page)) != shared || !frame_usable(shared)) {
        frame_free_if_unused(copy); /* we slept, and the page was evicted after all */
        return FAULT_RETRY;
    }

    bool locked = mapping_find(fault->space, fault->page)->locked;
    memcpy(frame_bytes(copy), frame_bytes(shared), PAGE_SIZE);
    mapping_remove(fault->space, fault->page);
    mapping_add(fault->space, fault->page, copy);
    copy->dirty = true;
    pool_admit(copy);
    lock_set(copy->mappings, locked);
    COUNT(fault, cow_copies);
    return FAULT_SERVED;
}
