/* The poll call. Only a pipe can be not ready. Standard input is always called ready, since only a
 * read can find out. */
#include "kernel/clock.h"
#include "kernel/linux/open_file.h"
#include "kernel/linux/pipe.h"
#include "kernel/syscall.h"
#include "kernel/user_memory.h"

enum {
    POLL_READABLE = 0x41,  /* POLLIN and POLLRDNORM */
    POLL_WRITABLE = 0x104, /* POLLOUT and POLLWRNORM */
    POLLERR = 0x8,
    POLLHUP = 0x10,
    POLLNVAL = 0x20
};

struct request { /* Linux's pollfd */
    int descriptor;
    uint16_t wanted, ready;
};

static unsigned state_of(const struct open_file *open)
{
    if (!open)
        return POLLNVAL;
    if (open->kind != OPEN_PIPE)
        return open->kind == OPEN_OUTPUT ? POLL_WRITABLE : POLL_READABLE | POLL_WRITABLE;

    const struct pipe *pipe = open->pipe;
    if (open->writable)
        return (PIPE_BYTES - pipe->count >= PIPE_ATOMIC ? POLL_WRITABLE : 0) |
               (pipe->has_reader ? 0 : POLLERR);
    if (pipe->refill)
        return POLL_READABLE;
    return (pipe->count ? POLL_READABLE : 0) | (pipe->has_writer ? 0 : POLLHUP);
}

/* Returns how many are ready. A negative descriptor is passed over. */
static int answer(struct request *requests, unsigned count)
{
    int ready = 0;

    for (struct request *each = requests; each < requests + count; each++) {
        each->ready = each->descriptor < 0 ? 0 : state_of(descriptor_find(each->descriptor));
        each->ready &= each->wanted | POLLERR | POLLHUP | POLLNVAL;
        ready += each->ready != 0;
    }
    return ready;
}

static struct pipe *pipe_of(const struct request *request)
{
    const struct open_file *open = descriptor_find(request->descriptor);

    return open ? open->pipe : NULL;
}

/* Waits for a change in any of the pipes, and returns false as block_on does. */
static bool await_change(const struct request *requests, unsigned count, uint64_t end)
{
    struct pipe_poller pollers[MOST_DESCRIPTORS];

    for (unsigned i = 0; i < count; i++) {
        struct pipe *pipe = pipe_of(&requests[i]);

        if (pipe) {
            pollers[i] = (struct pipe_poller){current, pipe->pollers};
            pipe->pollers = &pollers[i];
        }
    }

    bool woken = block_until(pollers, end);
    for (unsigned i = 0; i < count; i++) {
        struct pipe *pipe = pipe_of(&requests[i]);

        for (struct pipe_poller **link = pipe ? &pipe->pollers : NULL; link && *link;) {
            if (*link == &pollers[i])
                *link = pollers[i].next;
            else
                link = &(*link)->next;
        }
    }
    return woken;
}

static int32_t sys_poll(const uint32_t *argument)
{
    struct request requests[MOST_DESCRIPTORS];
    unsigned count = argument[1];
    uint64_t end = (int32_t)argument[2] < 0 ? NEVER : clock_now() + argument[2] * NS_PER_MS;
    int ready;

    if (count > MOST_DESCRIPTORS)
        return -EINVAL;
    if (copy_from_user(requests, argument[0], count * sizeof *requests))
        return -EFAULT;
    while (!(ready = answer(requests, count)) && clock_now() < end)
        if (!await_change(requests, count, end))
            return -EINTR;
    return copy_to_user(argument[0], requests, count * sizeof *requests) ? -EFAULT : ready;
}

const struct call poll_calls[] = {
    {SYS_POLL, sys_poll},
    {0},
};
