/* Copies through the window, a piece at a time. */
#include "kernel/object_io.h"

#include "kernel/process.h"
#include "kernel/user_memory.h"
#include "mm/page_table.h"
#include "mm/sharing/mmap.h"
#include "mm/swap.h"

#define MOST_HEADROOM 32 /* pages that files leave for processes */

/* Are there that many pages in memory that could go, or give a slot back, with no new slot? The
 * next search starts at the first that this one finds. */
static bool can_make_room(unsigned pages)
{
    static unsigned first;
    unsigned found = 0;

    for (unsigned i = first, end = first + settings.frames; i < end && found < pages; i++) {
        const struct frame *frame = &frame_table[i % settings.frames];

        if (frame->state == FRAME_IN_USE && (!frame_dirty(frame) || slot_is_spare(frame)))
            first = found++ ? first : frame_index(frame);
    }
    return found == pages;
}

/* Can this page be changed, and still leave processes enough frames and slots? */
static bool has_room_for(const struct object *object, uint32_t offset)
{
    const struct frame *frame = pte_frame(object_entry(object, offset));
    unsigned headroom = MIN((settings.frames + swap_slots()) / 8, MOST_HEADROOM);
    unsigned free = frames_free() + frames_being_freed + swap_free_slots();

    return pte_slot(object_entry(object, offset)) ||
           (frame && (frame->slot || frame_dirty(frame))) || free > headroom ||
           can_make_room(headroom + 1 - free + INSTRUCTION_PAGES);
}

static void lock(struct object *object)
{
    while (object->busy)
        sleep_on(object);
    object->busy = true;
}

static void unlock(struct object *object)
{
    mmap_remove(current->space, WINDOW, WINDOW + PAGE_SIZE);
    object->busy = false;
    wake_all(object);
}

/* Within one page of the object. `bytes` is the kernel's, or a program's and known to be so. */
static int copy(struct object *object, uint32_t offset, void *bytes, size_t size, bool write)
{
    const struct region *now = region_at(current->space, WINDOW);
    struct region window = {WINDOW, WINDOW + PAGE_SIZE, REGION_WINDOW, PROT_READ | PROT_WRITE,
                            object, page_start(offset), .shared = true};
    vaddr_t place = WINDOW + offset % PAGE_SIZE;

    if ((!now || now->offset != window.offset) && mmap_add(current->space, &window))
        return write ? -ENOSPC : -ENOMEM;
    current->window_error = 0;

    int error = write ? copy_to_user(place, bytes, size) : copy_from_user(bytes, place, size);
    return current->window_error ? current->window_error : error;
}

/* A piece crosses no page of the file or the buffer, so a bad page ends the call just there. */
static int move(struct object *object, uint32_t offset, vaddr_t buffer, size_t size, bool write)
{
    size_t done = 0;

    for (size_t piece; done < size; done += piece, offset += piece, buffer += piece) {
        piece = MIN(size - done, PAGE_SIZE - MAX(offset % PAGE_SIZE, buffer % PAGE_SIZE));

        int error = buffer < USER_START || !is_user_range(buffer, piece) ? -EFAULT
                    : write && !has_room_for(object, offset)
                        ? -ENOSPC
                        : copy(object, offset, (void *)buffer, piece, write);
        if (error)
            return done ? (int)done : error;
        object->size = MAX(object->size, offset + piece);
    }
    return (int)done;
}

static int give_bytes(vaddr_t piece, size_t size, size_t done, const void *bytes)
{
    return copy_to_user(piece, (const char *)bytes + done, size);
}

/* A file that nobody writes is read straight from the boot module, and takes no frame. */
int object_read(struct object *object, uint32_t *offset, vaddr_t buffer, size_t size)
{
    bool through_window = object->writable;

    if (through_window)
        lock(object);

    uint32_t start = *offset;
    size = start < object->size ? MIN(size, object->size - start) : 0;
    *offset += size; /* first, as another process may read while we sleep */

    int count = through_window
                    ? move(object, start, buffer, size, false)
                    : move_by_pages(buffer, size, give_bytes, object->boot_bytes + start);
    *offset -= size - MAX(count, 0);
    if (through_window)
        unlock(object);
    return count;
}

/* What lies past the end in the last page must never come to be part of the file. */
static int zero_after(struct object *object, uint32_t end)
{
    static char zeros[PAGE_SIZE];
    pte_t entry = object_entry(object, end);

    if (end % PAGE_SIZE == 0 || (!pte_frame(entry) && !pte_slot(entry)))
        return 0;
    return copy(object, end, zeros, PAGE_SIZE - end % PAGE_SIZE, true);
}

int object_write(struct object *object, uint32_t *offset, vaddr_t buffer, size_t size, bool append)
{
    if (!size)
        return 0;
    object_make_writable(object);
    lock(object);

    uint32_t start = append ? object->size : *offset;
    int count = start >= MOST_FILE_BYTES ? -EFBIG
                : start > object->size   ? zero_after(object, object->size)
                                         : 0;
    if (!count)
        count = move(object, start, buffer, MIN(size, MOST_FILE_BYTES - start), true);
    if (count > 0)
        *offset = start + count;
    if (count != (int)size) /* a failed piece may have begun a page past the end */
        object_cut(object, object->size, MIN(start + MAX(count, 0), MOST_FILE_BYTES - 1) + 1);
    unlock(object);
    return count;
}

int object_truncate(struct object *object, uint32_t size)
{
    object_make_writable(object);
    lock(object);

    uint32_t end = MIN(size, object->size);
    bool differs = size != object->size;

    object_cut(object, end, object->size);
    int error = differs ? zero_after(object, end) : 0;
    if (!error)
        object->size = size;
    unlock(object);
    return error;
}

/* Each page has a byte copied onto itself. That makes it dirty, and loses no other write. */
int object_allocate(struct object *object, uint32_t start, uint32_t end)
{
    object_make_writable(object);
    lock(object);

    uint32_t old_size = object->size;
    int error = end > old_size ? zero_after(object, old_size) : 0;

    object->size = MAX(old_size, end);
    for (uint32_t page = page_start(start); !error && page < end; page += PAGE_SIZE)
        error = has_room_for(object, page) ? copy(object, page, (void *)WINDOW, 1, true) : -ENOSPC;
    if (error)
        object_cut(object, old_size, object->size);
    unlock(object);
    return error;
}

int object_read_start(struct object *object, void *page)
{
    lock(object);
    int error = object->size ? copy(object, 0, page, MIN(object->size, PAGE_SIZE), false) : 0;
    unlock(object);
    return error;
}
