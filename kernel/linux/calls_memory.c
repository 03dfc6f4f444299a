/* System calls on memory: they check their arguments, and leave the work to mm/. */
#include "kernel/linux/locking.h"
#include "kernel/linux/open_file.h"
#include "kernel/syscall.h"
#include "kernel/user_memory.h"
#include "lib/trace_format.h"
#include "mm/allocation/standby.h"
#include "mm/mapping.h"
#include "mm/observer.h"
#include "mm/sharing/mmap.h"
#include "mm/sharing/write_back.h"
#include "mm/swap.h"

#define ANY_PROTECTION (PROT_READ | PROT_WRITE | PROT_EXEC)

enum {
    MAP_GROWSDOWN = 0x100,
    MAP_HUGETLB = 0x40000,
    MAP_SYNC = 0x80000
};
enum {
    MADV_REMOVE = 9,
    MADV_DONTFORK = 10,
    MADV_WIPEONFORK = 18,
    MADV_POPULATE_READ = 22,
    MADV_POPULATE_WRITE = 23,
    MADV_DONTNEED_LOCKED = 24,
    MADV_LAST = 25
};

static bool is_vacant(vaddr_t start, size_t size)
{
    return start >= USER_START && start < STACK_LIMIT && size <= STACK_LIMIT - start &&
           !regions_overlap(current->space, start, start + size);
}

/* May the process map `size` more bytes, and lock them if it is to? Returns 0 or an error. */
static int may_grow(size_t size, bool lock)
{
    uint64_t bytes = (uint64_t)regions_pages(current->space) * PAGE_SIZE + size;

    if (current->most_bytes_mapped && bytes > current->most_bytes_mapped)
        return -ENOMEM;
    return lock && !may_lock(size / PAGE_SIZE) ? -EAGAIN : 0;
}

static bool move_heap_end(struct space *space, vaddr_t end)
{
    vaddr_t old_top = ROUND_UP(space->heap_end, PAGE_SIZE), top = ROUND_UP(end, PAGE_SIZE);
    struct region growth = {old_top, top, REGION_HEAP, PROT_READ | PROT_WRITE};

    if (end < space->heap_start || end > STACK_LIMIT)
        return false;
    if (top <= old_top)
        return top == old_top || !mmap_remove(space, top, old_top);
    if (may_grow(top - old_top, current->locks_new_pages) || regions_overlap(space, old_top, top) ||
        mmap_add(space, &growth))
        return false;
    if (current->locks_new_pages)
        populate(old_top, top, true);
    return true;
}

static int32_t sys_brk(const uint32_t *argument)
{
    if (move_heap_end(current->space, argument[0]))
        current->space->heap_end = argument[0];
    return (int32_t)current->space->heap_end;
}

/* If it succeeds, the caller holds the region's object. */
static int choose_backing(struct region *region, unsigned flags, int descriptor,
                          uint32_t first_page)
{
    struct open_file *open = descriptor_find(descriptor);

    region->shared = flags & MAP_SHARED;
    if (!(flags & (MAP_SHARED | MAP_PRIVATE)))
        return -EINVAL;
    if (flags & MAP_ANONYMOUS || (open && open->kind == OPEN_ZERO)) {
        region->object = region->shared ? object_create(NULL, region->end - region->start) : NULL;
        return region->shared && !region->object ? -ENOMEM : 0;
    }
    if (!open)
        return -EBADF;
    if (open->kind != OPEN_FILE)
        return -ENODEV;
    region->never_writable = region->shared && !open->writable;
    if (!open->readable || (region->never_writable && region->protection & PROT_WRITE))
        return -EACCES;
    if ((uint64_t)first_page * PAGE_SIZE + (region->end - region->start) > UINT32_MAX)
        return -EINVAL;
    if (region->shared && open->writable)
        object_make_writable(open->object);
    region->object = object_hold(open->object);
    region->offset = first_page * PAGE_SIZE;
    return 0;
}

static int32_t sys_mmap2(const uint32_t *argument)
{
    vaddr_t start = argument[0], end;
    size_t size = ROUND_UP(argument[1], PAGE_SIZE);
    unsigned flags = argument[3];
    bool fixed = flags & (MAP_FIXED | MAP_FIXED_NOREPLACE);
    bool lock = flags & MAP_LOCKED || current->locks_new_pages;

    if (flags & (MAP_GROWSDOWN | MAP_HUGETLB | MAP_SYNC))
        return lack(-EINVAL, "mmap with %s",
                    flags & MAP_GROWSDOWN ? "MAP_GROWSDOWN"
                    : flags & MAP_HUGETLB ? "MAP_HUGETLB"
                                          : "MAP_SYNC");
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
    int error = may_grow(size, lock && region.protection != PROT_NONE);
    if (error || (error = choose_backing(&region, flags, (int)argument[4], argument[5])))
        return error;
    error = mmap_add(current->space, &region);
    object_release(region.object);
    if (!error && (lock || flags & MAP_POPULATE))
        populate(start, end, lock);
    return error ? error : (int32_t)start;
}

static int32_t sys_munmap(const uint32_t *argument)
{
    vaddr_t end;

    if (!argument[1] || !page_range(argument[0], argument[1], &end))
        return -EINVAL;
    return mmap_remove(current->space, argument[0], end);
}

/* As on Linux, the pages before the first that cannot be changed are changed. */
static int protect(vaddr_t start, vaddr_t end, unsigned protection)
{
    vaddr_t stop = regions_first_hole(current->space, start, end);
    int refusal = stop < end ? -ENOMEM : 0;

    for_each_region (region, current->space, start, stop) {
        if (region->never_writable && protection & PROT_WRITE && start < stop) {
            stop = MAX(region->start, start);
            refusal = -EACCES;
        }
    }

    int error = mmap_protect(current->space, start, stop, protection);
    return error ? error : refusal;
}

static int32_t sys_mprotect(const uint32_t *argument)
{
    vaddr_t end;

    if (argument[2] & ~ANY_PROTECTION || argument[0] % PAGE_SIZE)
        return -EINVAL;
    if (!page_range(argument[0], argument[1], &end))
        return -ENOMEM;

    int error = protect(argument[0], end, argument[2]);
    if (!error && current->locks_new_pages)
        populate(argument[0], end, true);
    return error;
}

/* With an old size of 0, this maps shared pages a second time. */
static int32_t remap(const uint32_t *argument)
{
    struct space *space = current->space;
    vaddr_t start = argument[0], end, to = argument[4], to_end;
    size_t size = ROUND_UP(argument[2], PAGE_SIZE);
    bool may_move = argument[3] & MREMAP_MAYMOVE, fixed = argument[3] & MREMAP_FIXED;

    if (argument[3] & ~(MREMAP_MAYMOVE | MREMAP_FIXED) || (fixed && !may_move) || !size ||
        !page_range(start, argument[1], &end) || mmap_touches_isolated(space, start, end))
        return -EINVAL;
    if (fixed && (to < USER_START || !page_range(to, size, &to_end) ||
                  (to < MAX(end, start + 1) && to_end > start)))
        return -EINVAL;
    if (!region_at(space, start))
        return -EFAULT;
    if (start == end && !region_at(space, start)->shared)
        return -EINVAL;

    int error = size < end - start ? mmap_remove(space, start + size, end) : 0;
    if (error || (!fixed && size <= end - start))
        return error ? error : (int32_t)start;

    end = start + MIN(size, end - start);
    struct region more = *region_at(space, start);
    if (end > more.end)
        return -EFAULT;
    if (more.object && (uint64_t)region_offset(&more, start) + size > UINT32_MAX)
        return -EINVAL;
    more.offset = region_offset(&more, end);
    if (!fixed && is_vacant(end, size - (end - start))) {
        more.start = end;
        more.end = start + size;
        return mmap_add(space, &more) ? -ENOMEM : (int32_t)start;
    }
    if (!fixed && !(to = may_move ? regions_find_gap(space, size) : 0))
        return -ENOMEM;
    more.start = to;
    more.end = to + size;
    error = start == end ? mmap_add(space, &more) : mmap_move(space, start, end, to, size);
    return error ? error : (int32_t)to;
}

/* A range whose last page is locked stays locked as it grows. */
static int32_t sys_mremap(const uint32_t *argument)
{
    size_t old_size = ROUND_UP(argument[1], PAGE_SIZE), size = ROUND_UP(argument[2], PAGE_SIZE);
    vaddr_t end;

    if (argument[3] & ~(MREMAP_MAYMOVE | MREMAP_FIXED))
        return lack(-EINVAL, "mremap with MREMAP_DONTUNMAP");
    if (size <= old_size || !page_range(argument[0], old_size, &end))
        return remap(argument);

    bool lock = old_size && any_locked(end - PAGE_SIZE, end);
    int32_t result = may_grow(size - old_size, lock);
    if (!result && (uint32_t)(result = remap(argument)) < KERNEL_BASE && lock)
        populate(result + old_size, result + size, true);
    return result;
}

/* Hints are accepted. As on Linux, a hole is an error, but the pages around it still go. */
static int32_t sys_madvise(const uint32_t *argument)
{
    vaddr_t start = argument[0], end;
    unsigned advice = argument[2];
    int error = advice > MADV_LAST ? -EINVAL : mapped_range(start, argument[1], &end);

    if (advice == MADV_REMOVE || advice == MADV_DONTFORK || advice == MADV_WIPEONFORK ||
        advice == MADV_DONTNEED_LOCKED)
        return lack(-EINVAL, "madvise with %s",
                    advice == MADV_REMOVE       ? "MADV_REMOVE"
                    : advice == MADV_DONTFORK   ? "MADV_DONTFORK"
                    : advice == MADV_WIPEONFORK ? "MADV_WIPEONFORK"
                                                : "MADV_DONTNEED_LOCKED");
    if (!error && (advice == MADV_POPULATE_READ || advice == MADV_POPULATE_WRITE))
        populate(start, end, false);
    if (error == -EINVAL || (advice != MADV_DONTNEED && advice != MADV_PAGEOUT) ||
        !is_user_range(start, argument[1]))
        return error;
    if (any_locked(start, end))
        return -EINVAL;
    if (advice == MADV_DONTNEED) {
        mmap_discard(current->space, start, end);
    } else {
        OBSERVE(EVENT_CAVEAT, .number = CAVEAT_PAGEOUT);
        standby_evict_range(current->space, start, end);
    }
    return error;
}

/* Mappings, read and write all use the same frames, so only MS_SYNC has work to do, as on Linux. */
static int32_t sys_msync(const uint32_t *argument)
{
    unsigned flags = argument[2];
    vaddr_t end;

    if (flags & ~(MS_ASYNC | MS_INVALIDATE | MS_SYNC) || (flags & MS_ASYNC && flags & MS_SYNC))
        return -EINVAL;

    int error = mapped_range(argument[0], argument[1], &end);
    if (!error && flags & MS_INVALIDATE && any_locked(argument[0], end))
        return -EBUSY;
    if (!error && flags & MS_SYNC)
        write_back_range(current->space, argument[0], end);
    return error;
}

/* A page counts if it is in memory, whoever has brought it there. Until a process has a copy of its
 * own, that is the file's page. */
static bool is_resident(vaddr_t page)
{
    const struct region *region = region_at(current->space, page);
    pte_t entry = pte_get(current->space, page);

    if (!pte_frame(entry) && !pte_slot(entry) && region->object)
        entry = object_entry(region->object, region_offset(region, page));
    return pte_frame(entry) || (pte_slot(entry) && slot_table[pte_slot(entry)].frame);
}

static int32_t sys_mincore(const uint32_t *argument)
{
    vaddr_t start = argument[0], end, out = argument[2];
    int error = mapped_range(start, argument[1], &end);

    for (vaddr_t page = start; !error && page < end; page += PAGE_SIZE) {
        bool resident = is_resident(page);

        error = copy_to_user(out++, &resident, 1);
    }
    return error;
}

const struct call memory_calls[] = {
    {SYS_BRK, sys_brk},           {SYS_MMAP2, sys_mmap2},     {SYS_MUNMAP, sys_munmap},
    {SYS_MPROTECT, sys_mprotect}, {SYS_MREMAP, sys_mremap},   {SYS_MADVISE, sys_madvise},
    {SYS_MSYNC, sys_msync},       {SYS_MINCORE, sys_mincore}, {0},
};
