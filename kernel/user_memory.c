/* Keeps programs' pointers out of the kernel's half. The MMU checks the rest. */
#include "kernel/user_memory.h"

#include "kernel/process.h"

bool user_copy(void *to, const void *from, size_t size); /* trap_entry.S */

bool is_user_range(vaddr_t start, size_t size)
{
    return start <= KERNEL_BASE && size <= KERNEL_BASE - start;
}

bool in_user_copy(uint32_t eip)
{
    return eip >= (uintptr_t)user_copy && eip < (uintptr_t)user_copy_failed;
}

static int copy(void *to, const void *from, size_t size)
{
    bool ok = user_copy(to, from, size);

    instruction_stepped(current->space);
    return ok ? 0 : -EFAULT;
}

int copy_from_user(void *to, vaddr_t from, size_t size)
{
    return is_user_range(from, size) ? copy(to, (const void *)from, size) : -EFAULT;
}

int copy_to_user(vaddr_t to, const void *from, size_t size)
{
    return is_user_range(to, size) ? copy((void *)to, from, size) : -EFAULT;
}

int copy_string_from_user(char *to, vaddr_t from, size_t size)
{
    for (size_t length = 0; length < size; length++) {
        if (copy_from_user(to + length, from + length, 1))
            return -EFAULT;
        if (!to[length])
            return (int)length;
    }
    return -ENAMETOOLONG;
}

int move_by_pages(vaddr_t buffer, size_t size, piece_mover *move, const void *subject)
{
    size_t done = 0;

    while (done < size) {
        size_t piece = MIN(size - done, PAGE_SIZE - (buffer + done) % PAGE_SIZE);
        int error = move(buffer + done, piece, done, subject);

        if (error)
            return done ? (int)done : error;
        done += piece;
    }
    return (int)done;
}

bool page_range(vaddr_t start, size_t size, vaddr_t *end)
{
    *end = ROUND_UP(start + size, PAGE_SIZE);
    return start % PAGE_SIZE == 0 && is_user_range(start, size);
}

int mapped_range(vaddr_t start, size_t size, vaddr_t *end)
{
    if (start % PAGE_SIZE)
        return -EINVAL;
    if (!page_range(start, size, end) || regions_first_hole(current->space, start, *end) < *end)
        return -ENOMEM;
    return 0;
}
