/* Reading and writing each kind of open file, and counting the descriptors that name one. */
#include "kernel/linux/open_file.h"

#include "kernel/linux/pipe.h"
#include "kernel/linux/standard_io.h"
#include "kernel/user_memory.h"
#include "mm/kmem.h"

#define MOST_AT_ONCE 0x7ffff000 /* so that a count is never taken for an error */

static int give_bytes(vaddr_t piece, size_t size, size_t done, const void *bytes)
{
    return copy_to_user(piece, (const char *)bytes + done, size);
}

static int give_zeros(vaddr_t piece, size_t size, size_t done, const void *nothing)
{
    static const char zeros[PAGE_SIZE];

    return copy_to_user(piece, zeros, size);
}

static int read_archive(struct open_file *open, vaddr_t buffer, size_t size)
{
    uint32_t offset = open->offset;

    if (offset >= open->file->size)
        return 0;
    size = MIN(size, open->file->size - offset);
    open->offset += size; /* first, as another process may read while we sleep */

    int count = move_by_pages(buffer, size, give_bytes, open->file->bytes + offset);
    open->offset -= size - MAX(count, 0);
    return count;
}

int file_read(struct open_file *open, vaddr_t buffer, size_t size)
{
    if (!open || !open->readable)
        return -EBADF;
    size = MIN(size, MOST_AT_ONCE);
    switch (open->kind) {
    case OPEN_FILE:
        return read_archive(open, buffer, size);
    case OPEN_PIPE:
        return pipe_read(open->pipe, buffer, size);
    case OPEN_ZERO:
        return move_by_pages(buffer, size, give_zeros, NULL);
    default:
        return 0;
    }
}

int file_write(struct open_file *open, vaddr_t buffer, size_t size)
{
    if (!open || !open->writable)
        return -EBADF;
    size = MIN(size, MOST_AT_ONCE);
    switch (open->kind) {
    case OPEN_PIPE:
        return pipe_write(open->pipe, buffer, size);
    case OPEN_OUTPUT:
        return output_write(open->stream, buffer, size);
    default:
        return (int)size;
    }
}

struct open_file *descriptor_find(int descriptor)
{
    return (unsigned)descriptor < MOST_DESCRIPTORS ? current->descriptors[descriptor].file : NULL;
}

int descriptor_duplicate(struct open_file *open, unsigned lowest, bool close_on_exec)
{
    for (unsigned descriptor = lowest; descriptor < MOST_DESCRIPTORS; descriptor++) {
        if (!current->descriptors[descriptor].file) {
            current->descriptors[descriptor] = (struct descriptor){open, close_on_exec};
            open->descriptors++;
            return (int)descriptor;
        }
    }
    return -EMFILE;
}

int descriptor_open(const struct open_file *model, bool close_on_exec)
{
    struct open_file *open = kmem_allocate(sizeof *open);

    if (!open)
        return -ENOMEM;
    *open = *model;

    int descriptor = descriptor_duplicate(open, 0, close_on_exec);
    if (descriptor < 0)
        kmem_free(open, sizeof *open);
    return descriptor;
}

int descriptor_close(int descriptor)
{
    struct open_file *open = descriptor_find(descriptor);

    if (!open)
        return -EBADF;
    current->descriptors[descriptor] = (struct descriptor){0};
    if (--open->descriptors == 0) {
        if (open->kind == OPEN_PIPE)
            pipe_close(open->pipe, open->writable);
        kmem_free(open, sizeof *open);
    }
    return 0;
}

void descriptors_inherit(struct process *child)
{
    for (int i = 0; i < MOST_DESCRIPTORS; i++) {
        child->descriptors[i] = current->descriptors[i];
        if (child->descriptors[i].file)
            child->descriptors[i].file->descriptors++;
    }
}

void descriptors_close_for_exec(void)
{
    for (int i = 0; i < MOST_DESCRIPTORS; i++)
        if (current->descriptors[i].close_on_exec)
            descriptor_close(i);
}

void descriptors_close_all(void)
{
    for (int i = 0; i < MOST_DESCRIPTORS; i++)
        descriptor_close(i);
}
