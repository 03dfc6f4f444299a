/* Reading and writing each kind of open file, and counting the descriptors that name one. */
#include "kernel/linux/open_file.h"

#include "kernel/linux/file_locks.h"
#include "kernel/linux/pipe.h"
#include "kernel/linux/standard_io.h"
#include "kernel/object_io.h"
#include "kernel/user_memory.h"
#include "lib/random.h"
#include "mm/support/kmem.h"

#define MOST_AT_ONCE      0x7ffff000  /* so that a count is never taken for an error */
#define MOST_RANDOM_BYTES (32u << 20) /* as on Linux */

static uint64_t draws; /* "random" bytes come from the seed, so that runs repeat */

static int give_zeros(vaddr_t piece, size_t size, size_t done, const void *nothing)
{
    static const char zeros[PAGE_SIZE];

    return copy_to_user(piece, zeros, size);
}

static int give_draws(vaddr_t piece, size_t size, size_t done, const void *nothing)
{
    uint8_t bytes[PAGE_SIZE];

    for (size_t i = 0; i < size; i++)
        bytes[i] = random_next(&draws);
    return copy_to_user(piece, bytes, size);
}

int file_read(struct open_file *open, vaddr_t buffer, size_t size)
{
    if (!open || !open->readable)
        return -EBADF;
    size = MIN(size, MOST_AT_ONCE);
    switch (open->kind) {
    case OPEN_FILE:
        return object_read(open->object, &open->offset, buffer, size);
    case OPEN_PROC:
        return proc_read(&open->proc, &open->offset, buffer, size);
    case OPEN_FOLDER:
        return -EISDIR;
    case OPEN_PIPE:
        return pipe_read(open->pipe, buffer, size);
    case OPEN_ZERO:
        return move_by_pages(buffer, size, give_zeros, NULL);
    case OPEN_RANDOM:
        draws += settings.seed;
        return move_by_pages(buffer, MIN(size, MOST_RANDOM_BYTES), give_draws, NULL);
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
    case OPEN_FILE:
        return object_write(open->object, &open->offset, buffer, size, open->append);
    case OPEN_PIPE:
        return pipe_write(open->pipe, buffer, size);
    case OPEN_OUTPUT:
        return output_write(open->stream, buffer, size);
    default:
        return (int)size;
    }
}

int file_truncate(const struct open_file *open, uint64_t size)
{
    if (!open || open->kind != OPEN_FILE || !open->writable || size > INT64_MAX)
        return open ? -EINVAL : -EBADF;
    return size > MOST_FILE_BYTES ? -EFBIG : object_truncate(open->object, size);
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
    else if (open->object)
        object_hold(open->object);
    return descriptor;
}

int descriptor_close(int descriptor)
{
    struct open_file *open = descriptor_find(descriptor);

    if (!open)
        return -EBADF;
    current->descriptors[descriptor] = (struct descriptor){0};
    if (open->object)
        locks_release(open->object);
    if (--open->descriptors == 0) {
        object_release(open->object);
        proc_close(&open->proc);
        if (open->kind == OPEN_PIPE)
            pipe_close(open->pipe, open->writable);
        kmem_free(open, sizeof *open);
    }
    return 0;
}

unsigned pages_kept_open(int pid)
{
    const struct process *process = process_find(pid);
    unsigned pages = 0;

    for (unsigned i = 0; i < MOST_DESCRIPTORS; i++) {
        const struct open_file *open = process->descriptors[i].file;
        const struct object *file = open && open->kind == OPEN_FILE ? open->object : NULL;

        if (file && !file->links && file->pages)
            pages +=
                (file->pages->resident + file->pages->swapped) / file->users / open->descriptors;
    }
    return pages;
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
