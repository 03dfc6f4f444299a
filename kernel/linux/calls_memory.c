/* System calls on memory: they check their arguments, and leave the work to mm/. */
#include "kernel/linux/open_file.h"
#include "kernel/syscall.h"
#include "kernel/user_memory.h"
#include "lib/trace_format.h"
#include "mm/mapping.h"
#include "mm/mlock.h"
#include "mm/mmap.h"
#include "mm/observer.h"
#include "mm/standby.h"

#define ANY_PROTECTION (PROT_READ | PROT_WRITE | PROT_EXEC)
#define MADV_LAST      25

/* Finds the end of the pages from `start` that hold `size` bytes. False if they are not a program's
 * to use, or `start` is not the start of one. */
static bool page_range(vaddr_t start, size_t size, vaddr_t *end)
{
    *end = ROUND_UP(start + size, PAGE_SIZE);
    return start % PAGE_SIZE == 0 && is_user_range(start, size);
}

/* The same for pages that must all be mapped, with Linux's choice of error. */
static int mapped_range(vaddr_t start, size_t size, vaddr_t *end)
{
    if (start % PAGE_SIZE)
        return -EINVAL;
    if (!page_range(start, size, end) || regions_first_hole(current->space, start, *end) < *end)
        return -ENOMEM;
    return 0;
}

static bool is_vacant(vaddr_t start, size_t size)
{
    return start >= USER_START && start < STACK_LIMIT && size <= STACK_LIMIT - start &&
           !regions_overlap(current->space, start, start + size);
}

static int32_t sys_brk(const uint32_t *argument)
{
    return (int32_t)mmap_set_heap_end(current->space, argument[0]);
}

static int choose_backing(struct region *region, unsigned flags, int descriptor,
                          uint32_t first_page)
{
    struct open_file *open = descriptor_find(descriptor);
    bool shared = flags & MAP_SHARED;

    if (!(flags & (MAP_SHARED | MAP_PRIVATE)))
        return -EINVAL;
    if (flags & MAP_ANONYMOUS || (open && open->kind == OPEN_ZERO))
        return shared ? -EINVAL : 0;
    if (!open)
        return -EBADF;
    if (open->kind != OPEN_FILE)
        return -ENODEV;
    if (shared && region->protection & PROT_WRITE)
        return -EACCES;
    if ((uint64_t)first_page * PAGE_SIZE + (region->end - region->start) > UINT32_MAX)
        return -EINVAL;
    region->file = open->file;
    region->offset = first_page * PAGE_SIZE;
    region->file_end = open->file->size;
    region->never_writable = shared;
    return 0;
}

static int32_t sys_mmap2(const uint32_t *argument)
{
    vaddr_t start = argument[0], end;
    size_t size = ROUND_UP(argument[1], PAGE_SIZE);
    unsigned flags = argument[3];
    bool fixed = flags & (MAP_FIXED | MAP_FIXED_NOREPLACE);

    if (!argument[1] || (fixed && start % PAGE_SIZE))
        return -EINVAL;
    if (!fixed)
        start = is_vacant(page_start(start), size) ? page_start(start)
                                                   : regions_find_gap(current->space, size);
    if (!size || !page_range(start, size, &end) || (!fixed && !start))
        return -ENOMEM;
    if (start < USER_START)
        return -EPERM;
    if (flags & MAP_FIXED_NOREPLACE && regions_overlap(current->space, start, end))
        return -EEXIST;

    struct region region = {start, end, REGION_ORDINARY, argument[2] & ANY_PROTECTION};
    int error = choose_backing(&region, flags, (int)argument[4], argument[5]);
    if (!error)
        error = mmap_add(current->space, &region);
    return error ? error : (int32_t)start;
}

static int32_t sys_munmap(const uint32_t *argument)
{
    vaddr_t end;

    if (!argument[1] || !page_range(argument[0], argument[1], &end))
        return -EINVAL;
    return mmap_remove(current->space, argument[0], end);
}

static int32_t sys_mprotect(const uint32_t *argument)
{
    vaddr_t end;

    if (argument[2] & ~ANY_PROTECTION || argument[0] % PAGE_SIZE)
        return -EINVAL;
    if (!page_range(argument[0], argument[1], &end))
        return -ENOMEM;
    return mmap_protect(current->space, argument[0], end, argument[2]);
}

static int32_t sys_mremap(const uint32_t *argument)
{
    struct space *space = current->space;
    vaddr_t start = argument[0], end, to = argument[4], to_end;
    size_t size = ROUND_UP(argument[2], PAGE_SIZE);
    bool may_move = argument[3] & MREMAP_MAYMOVE, fixed = argument[3] & MREMAP_FIXED;

    if (argument[3] & ~(MREMAP_MAYMOVE | MREMAP_FIXED) || (fixed && !may_move) || !size ||
        !argument[1] || !page_range(start, argument[1], &end) ||
        mmap_touches_isolated(space, start, end))
        return -EINVAL;
    if (fixed &&
        (to < USER_START || !page_range(to, size, &to_end) || (to < end && to_end > start)))
        return -EINVAL;
    if (!region_at(space, start))
        return -EFAULT;

    int error = size < end - start ? mmap_remove(space, start + size, end) : 0;
    if (error || (!fixed && size <= end - start))
        return error ? error : (int32_t)start;

    end = start + MIN(size, end - start);
    struct region more = *region_at(space, start);
    if (end > more.end)
        return -EFAULT;
    if (more.file && (uint64_t)region_offset(&more, start) + size > UINT32_MAX)
        return -EINVAL;
    if (!fixed && is_vacant(end, size - (end - start))) {
        more.offset = region_offset(&more, end);
        more.start = end;
        more.end = start + size;
        return mmap_add(space, &more) ? -ENOMEM : (int32_t)start;
    }
    if (!fixed && !(to = may_move ? regions_find_gap(space, size) : 0))
        return -ENOMEM;
    error = mmap_move(space, start, end, to, size);
    return error ? error : (int32_t)to;
}

static bool any_locked(vaddr_t start, vaddr_t end)
{
    for_each_used_page (page, current->space, start, end) {
        struct mapping *mapping = mapping_find(current->space, page);

        if (mapping && mapping->locked)
            return true;
    }
    return false;
}

/* Other advice is ignored. As on Linux, a hole is an error, but the pages around it still go. */
static int32_t sys_madvise(const uint32_t *argument)
{
    vaddr_t start = argument[0], end;
    int error = argument[2] > MADV_LAST ? -EINVAL : mapped_range(start, argument[1], &end);

    if (error == -EINVAL || (argument[2] != MADV_DONTNEED && argument[2] != MADV_PAGEOUT))
        return error;
    if (!is_user_range(start, argument[1]))
        return error;
    if (any_locked(start, end))
        return -EINVAL;
    if (argument[2] == MADV_DONTNEED) {
        mmap_discard(current->space, start, end);
    } else {
        OBSERVE(EVENT_CAVEAT, .number = CAVEAT_PAGEOUT);
        standby_evict_range(current->space, start, end);
    }
    return error;
}

static int locking_range(const uint32_t *argument, vaddr_t *start, vaddr_t *end)
{
    *start = page_start(argument[0]);
    if (!is_user_range(argument[0], argument[1]))
        return -ENOMEM;

    int error = mapped_range(*start, argument[1] ? argument[0] - *start + argument[1] : 0, end);
    return !error && mmap_touches_isolated(current->space, *start, *end) ? -EINVAL : error;
}

static bool may_lock(unsigned pages)
{
    return locked_pages() + pages <= settings.frames / 2 && pages <= share_spare_frames();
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
        /* The touch may sleep, but nothing can come between its end and the locking. */
        if (copy_from_user(&byte, page, 1) || !may_lock(!any_locked(page, page + PAGE_SIZE)))
            return -ENOMEM;
        OBSERVE(EVENT_CAVEAT, .number = CAVEAT_LOCKED);
        lock_set(mapping_find(current->space, page), true);
    }
    return 0;
}

static int32_t sys_munlock(const uint32_t *argument)
{
    vaddr_t start, end;
    int error = locking_range(argument, &start, &end);

    if (error)
        return error;
    for_each_used_page (page, current->space, start, end)
        if (mapping_find(current->space, page))
            lock_set(mapping_find(current->space, page), false);
    return 0;
}

static int32_t sys_mincore(const uint32_t *argument)
{
    vaddr_t start = argument[0], end, out = argument[2];
    int error = mapped_range(start, argument[1], &end);

    for (vaddr_t page = start; !error && page < end; page += PAGE_SIZE) {
        bool resident = pte_frame(pte_get(current->space, page));

        error = copy_to_user(out++, &resident, 1);
    }
    return error;
}

const struct call memory_calls[] = {
    {SYS_BRK, sys_brk},         {SYS_MMAP2, sys_mmap2},
    {SYS_MUNMAP, sys_munmap},   {SYS_MPROTECT, sys_mprotect},
    {SYS_MREMAP, sys_mremap},   {SYS_MADVISE, sys_madvise},
    {SYS_MLOCK, sys_mlock},     {SYS_MUNLOCK, sys_munlock},
    {SYS_MINCORE, sys_mincore}, {0},
};
