/* The futex call, with which semaphores and mutexes in shared memory wait. */
#include "kernel/clock.h"
#include "kernel/syscall.h"
#include "kernel/user_memory.h"

enum {
    FUTEX_WAIT = 0,
    FUTEX_WAKE = 1,
    FUTEX_WAIT_BITSET = 9,
    FUTEX_WAKE_BITSET = 10,
    FUTEX_OPERATION = 0x7f,
    FUTEX_PRIVATE = 0x80
};

/* A word is known by its place in an object, since each process may map that at another address.
 * A word that is not shared is known by its address in a space. */
struct futex {
    const void *home;
    uint32_t offset;
    uint32_t bits; /* a waker wakes only those that have one of its bits */
};

static struct futex futex_at(vaddr_t address, bool is_private, uint32_t bits)
{
    const struct region *region = region_at(current->space, address);

    if (is_private || !region || !region->shared)
        return (struct futex){current->space, address, bits};
    return (struct futex){region->object, region_offset(region, address), bits};
}

/* By chance, two futexes may have the same channel. */
static const void *channel_of(const struct futex *futex)
{
    return (const void *)((uintptr_t)futex->home + futex->offset);
}

static int wake_waiters(const struct futex *futex, int32_t most)
{
    int woken = 0;

    for (struct process *process = first_sleeper(channel_of(futex)), *next; process && woken < most;
         process = next) {
        const struct futex *awaited = process->awaited_futex;

        next = next_sleeper(process);
        if (awaited && awaited->home == futex->home && awaited->bits & futex->bits) {
            process->awaited_futex = NULL;
            wake(process);
            woken++;
        }
    }
    return woken;
}

/* A sleep that ends early may have missed its waker. So the call then returns 0, and the program
 * looks at the word again. */
static int await_waker(const struct futex *futex, uint64_t end)
{
    current->awaited_futex = futex;
    if (clock_now() < end)
        block_until(channel_of(futex), end);

    bool woken = !current->awaited_futex;
    current->awaited_futex = NULL;
    return woken ? 0 : clock_now() >= end ? -ETIMEDOUT : signal_is_ready(current) ? -EINTR : 0;
}

static int32_t futex_call(const uint32_t *argument, bool wide)
{
    unsigned operation = argument[1] & FUTEX_OPERATION;
    bool has_bits = operation == FUTEX_WAIT_BITSET || operation == FUTEX_WAKE_BITSET;
    struct futex futex =
        futex_at(argument[0], argument[1] & FUTEX_PRIVATE, has_bits ? argument[5] : UINT32_MAX);
    uint64_t end;
    uint32_t value;

    if (!has_bits && operation != FUTEX_WAIT && operation != FUTEX_WAKE)
        return lack(-ENOSYS, "futex with operation %u", operation);
    if (argument[0] % sizeof value || !futex.bits)
        return -EINVAL;
    if (operation == FUTEX_WAKE || operation == FUTEX_WAKE_BITSET)
        return wake_waiters(&futex, (int32_t)argument[2]);

    int error = read_deadline(argument[3], wide, has_bits, &end);
    if (error || (error = copy_from_user(&value, argument[0], sizeof value)))
        return error;
    error = value == argument[2] ? await_waker(&futex, end) : -EAGAIN;
    if (error == -EINTR && end == NEVER)
        current->signals.restartable_call = wide ? SYS_FUTEX64 : SYS_FUTEX;
    return error;
}

static int32_t sys_futex(const uint32_t *argument)
{
    return futex_call(argument, false);
}

static int32_t sys_futex64(const uint32_t *argument)
{
    return futex_call(argument, true);
}

const struct call futex_calls[] = {
    {SYS_FUTEX, sys_futex},
    {SYS_FUTEX64, sys_futex64},
    {0},
};
