/* System calls that lock pages in memory. */
#include "kernel/linux/locking.h"
#include "kernel/syscall.h"
#include "kernel/user_memory.h"
#include "lib/trace_format.h"
#include "mm/mapping.h"
#include "mm/observer.h"
#include "mm/sharing/mlock.h"
#include "mm/sharing/mmap.h"

enum {
    MCL_CURRENT = 1,
    MCL_FUTURE = 2
};

bool any_locked(vaddr_t start, vaddr_t end)
{
    for_each_used_page (page, current->space, start, end) {
        struct mapping *mapping = mapping_find(current->space, page);

        if (mapping && mapping->locked)
            return true;
    }
    return false;
}

bool may_lock(unsigned pages)
{
    return locked_pages() + pages <= settings.frames / 2 && pages <= share_spare_frames();
}

void lock_if_allowed(vaddr_t page)
{
    if (may_lock(!any_locked(page, page + PAGE_SIZE))) {
        OBSERVE(EVENT_CAVEAT, .number = CAVEAT_LOCKED);
        lock_set(mapping_find(current->space, page), true);
    }
}

static bool can_be_touched(const struct region *region, vaddr_t page)
{
    return region->protection != PROT_NONE && region->kind != REGION_ISOLATED &&
           !region_is_past_end(region, page);
}

/* A touch may sleep, but nothing can come between its end and the locking. */
static int touch(const struct region *region, vaddr_t page)
{
    char byte;
    int error = copy_from_user(&byte, page, 1);

    if (!error && region->protection & PROT_WRITE && !region->shared &&
        frame_is_shared(pte_frame(pte_get(current->space, page))))
        error = copy_to_user(page, &byte, 1);
    return error;
}

void populate(vaddr_t start, vaddr_t end, bool lock)
{
    for (vaddr_t page = start; page < end && !current->signal; page += PAGE_SIZE) {
        const struct region *region = region_from(current->space, page);

        if (!region || region->start >= end ||
            (lock && !may_lock(!any_locked(page, page + PAGE_SIZE))))
            return;
        page = MAX(page, region->start);
        if (!can_be_touched(region, page))
            page = region->end - PAGE_SIZE;
        else if (!touch(region, page) && lock)
            lock_if_allowed(page);
    }
}

static int locking_range(const uint32_t *argument, vaddr_t *start, vaddr_t *end)
{
    *start = page_start(argument[0]);
    if (!is_user_range(argument[0], argument[1]))
        return -ENOMEM;

    int error = mapped_range(*start, argument[1] ? argument[0] - *start + argument[1] : 0, end);
    return !error && mmap_touches_isolated(current->space, *start, *end) ? -EINVAL : error;
}

static int32_t sys_mlock(const uint32_t *argument)
{
    vaddr_t start, end;
    int error = locking_range(argument, &start, &end);
    unsigned unlocked = 0;
    char byte;

    for (vaddr_t page = start; !error && page < end; page += PAGE_SIZE)
        unlocked += !any_locked(page, page + PAGE_SIZE);
    if (error || !may_lock(unlocked))
        return error ? error : -ENOMEM;

    for (vaddr_t page = start; page < end; page += PAGE_SIZE) {
        if (copy_from_user(&byte, page, 1) || !may_lock(!any_locked(page, page + PAGE_SIZE)))
            return -ENOMEM;
        lock_if_allowed(page);
    }
    return 0;
}

static void unlock_range(vaddr_t start, vaddr_t end)
{
    for_each_used_page (page, current->space, start, end)
        if (mapping_find(current->space, page))
            lock_set(mapping_find(current->space, page), false);
}

static int32_t sys_munlock(const uint32_t *argument)
{
    vaddr_t start, end;
    int error = locking_range(argument, &start, &end);

    if (!error)
        unlock_range(start, end);
    return error;
}

static unsigned pages_to_lock(void)
{
    unsigned count = 0;

    for_each_region (region, current->space, 0, KERNEL_BASE)
        for (vaddr_t page = region->start; page < region->end && can_be_touched(region, page);
             page += PAGE_SIZE)
            count += !any_locked(page, page + PAGE_SIZE);
    return count;
}

static int32_t sys_mlockall(const uint32_t *argument)
{
    unsigned flags = argument[0], pages = flags & MCL_CURRENT ? pages_to_lock() : 0;

    if (!flags || flags & ~(MCL_CURRENT | MCL_FUTURE))
        return flags ? lack(-EINVAL, "mlockall with MCL_ONFAULT") : -EINVAL;
    if (!may_lock(pages))
        return lack(-ENOMEM, "mlockall of %u pages in %u frames: only half can be locked", pages,
                    (unsigned)settings.frames);
    current->locks_new_pages = flags & MCL_FUTURE;
    if (flags & MCL_CURRENT)
        populate(USER_START, KERNEL_BASE, true);
    return 0;
}

static int32_t sys_munlockall(const uint32_t *argument)
{
    current->locks_new_pages = false;
    unlock_range(0, KERNEL_BASE);
    return 0;
}

const struct call locking_calls[] = {
    {SYS_MLOCK, sys_mlock},
    {SYS_MUNLOCK, sys_munlock},
    {SYS_MLOCKALL, sys_mlockall},
    {SYS_MUNLOCKALL, sys_munlockall},
    {0},
};
