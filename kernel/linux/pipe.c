/* One reader and one writer may copy at once, as they use different parts of the ring. Others wait
 * their turn, which keeps writes from mixing. A small write is first copied into the kernel, so
 * that it can go in all at once. Only those whose turn it is sleep on the pipe itself. */
#include "kernel/linux/pipe.h"

#include "kernel/process.h"
#include "kernel/user_memory.h"
#include "lib/string.h"
#include "mm/support/kmem.h"

#define MOST_PIPES 256 /* or their buffers could leave no memory for page tables */

static unsigned pipe_count;

static void pipe_free(struct pipe *pipe)
{
    pipe_count--;
    kmem_free(pipe->bytes, PIPE_BYTES);
    kmem_free(pipe, sizeof *pipe);
}

struct pipe *pipe_create(void)
{
    struct pipe *pipe = pipe_count < MOST_PIPES ? kmem_allocate(sizeof *pipe) : NULL;

    if (!pipe)
        return NULL;
    pipe_count++;
    *pipe = (struct pipe){kmem_allocate(PIPE_BYTES), .has_reader = true, .has_writer = true};
    if (pipe->bytes)
        return pipe;
    pipe_free(pipe);
    return NULL;
}

static void announce_change(const struct pipe *pipe)
{
    wake_all(pipe);
    for (const struct pipe_poller *poller = pipe->pollers; poller; poller = poller->next)
        unblock(poller->process);
}

void pipe_close(struct pipe *pipe, bool writing_end)
{
    *(writing_end ? &pipe->has_writer : &pipe->has_reader) = false;
    announce_change(pipe);
    if (!pipe->has_reader && !pipe->has_writer)
        pipe_free(pipe);
}

static int read_in_turn(struct pipe *pipe, vaddr_t buffer, size_t size)
{
    size_t done = 0;

    if (pipe->refill && !pipe->count) {
        int count = pipe->refill(pipe->bytes);

        if (count < 0)
            return count;
        pipe->start = 0;
        pipe->count = count;
    }
    while (!pipe->count && pipe->has_writer)
        if (!block_on(pipe))
            return -EINTR;

    while (done < size && pipe->count > 0) {
        size_t piece = MIN(MIN(size - done, pipe->count), PIPE_BYTES - pipe->start);

        if (copy_to_user(buffer + done, pipe->bytes + pipe->start, piece))
            return done ? (int)done : -EFAULT;
        pipe->start = (pipe->start + piece) % PIPE_BYTES;
        pipe->count -= piece;
        done += piece;
    }
    return (int)done;
}

static int broken_pipe(void)
{
    signal_send(current, (struct signal_info){SIGPIPE, .pid = current->pid});
    return -EPIPE;
}

static int write_in_turn(struct pipe *pipe, vaddr_t buffer, size_t size)
{
    size_t done = 0;

    while (done < size) {
        size_t end = (pipe->start + pipe->count) % PIPE_BYTES;
        size_t piece = MIN(MIN(size - done, PIPE_BYTES - pipe->count), PIPE_BYTES - end);

        if (!pipe->has_reader) {
            int error = broken_pipe();

            return done ? (int)done : error;
        }
        if (!piece && !block_on(pipe))
            return done ? (int)done : -EINTR;
        if (copy_from_user(pipe->bytes + end, buffer + done, piece))
            return done ? (int)done : -EFAULT;
        pipe->count += piece;
        done += piece;
        if (piece)
            announce_change(pipe);
    }
    return (int)done;
}

/* Its `bytes` are the kernel's. */
static int write_all_at_once(struct pipe *pipe, vaddr_t bytes, size_t size)
{
    while (pipe->has_reader && PIPE_BYTES - pipe->count < size)
        if (!block_on(pipe))
            return -EINTR;
    if (!pipe->has_reader)
        return broken_pipe();

    size_t end = (pipe->start + pipe->count) % PIPE_BYTES, first = MIN(size, PIPE_BYTES - end);
    memcpy(pipe->bytes + end, (const char *)bytes, first);
    memcpy(pipe->bytes, (const char *)bytes + first, size - first);
    pipe->count += size;
    return (int)size;
}

/* Each wakes only the next in line, even if it leaves without its turn. */
static int in_turn(bool *busy, int (*work)(struct pipe *, vaddr_t, size_t), struct pipe *pipe,
                   vaddr_t buffer, size_t size)
{
    int result = -EINTR;

    if (!size)
        return 0;
    while (*busy && block_on(busy))
        continue;
    if (!*busy && !current->signal) {
        *busy = true;
        result = work(pipe, buffer, size);
        *busy = false;
        announce_change(pipe);
    }
    wake(first_sleeper(busy));
    return result;
}

int pipe_read(struct pipe *pipe, vaddr_t buffer, size_t size)
{
    return in_turn(&pipe->reading, read_in_turn, pipe, buffer, size);
}

int pipe_write_atomically(struct pipe *pipe, const char *bytes, size_t size)
{
    return in_turn(&pipe->writing, write_all_at_once, pipe, (uintptr_t)bytes, size);
}

int pipe_write(struct pipe *pipe, vaddr_t buffer, size_t size)
{
    char bytes[PIPE_ATOMIC];

    if (!size || size > PIPE_ATOMIC || !pipe->has_reader)
        return in_turn(&pipe->writing, write_in_turn, pipe, buffer, size);
    return copy_from_user(bytes, buffer, size) ? -EFAULT : pipe_write_atomically(pipe, bytes, size);
}
