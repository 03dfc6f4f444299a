/* Each file has a tree of its locks. A process that waits sleeps on the lock that is in its way. */
#include "kernel/linux/file_locks.h"

#include "kernel/user_memory.h"
#include "mm/support/kmem.h"

#define MOST_LOCKS 4096

enum {
    F_RDLCK,
    F_WRLCK,
    F_UNLCK
};

struct flock32 {
    int16_t type, whence;
    int32_t start, length, pid;
};

struct flock64 {
    int16_t type, whence;
    int64_t start, length;
    int32_t pid;
};

struct file_lock {
    struct process *owner;
    struct object *object;
    int type;
    struct interval bytes; /* they end at INT64_MAX for "however long the file becomes" */
};

static unsigned lock_count;

/* The file's next lock that has any of these bytes, or NULL. `after` is NULL for the first. */
static struct file_lock *next_lock(const struct object *object, uint64_t start, uint64_t end,
                                   const struct interval *after)
{
    return INTERVAL_OWNER(interval_find(object->locks, start, end, after), struct file_lock, bytes);
}

static const struct file_lock *conflict_with(const struct file_lock *wanted)
{
    const struct file_lock *lock = NULL;

    while (wanted->type != F_UNLCK &&
           (lock = next_lock(wanted->object, wanted->bytes.start, wanted->bytes.end,
                             lock ? &lock->bytes : NULL)))
        if (lock->owner != wanted->owner && (lock->type == F_WRLCK || wanted->type == F_WRLCK))
            break;
    return lock;
}

/* Does the holder wait, perhaps through others, for a lock of ours? */
static bool would_deadlock(const struct file_lock *held)
{
    for (unsigned hops = 0; held && held->owner != current && hops < MOST_PROCESSES; hops++)
        held = held->owner->awaited_lock ? conflict_with(held->owner->awaited_lock) : NULL;
    return held && held->owner == current;
}

static void put_in(struct file_lock *block, struct file_lock lock)
{
    if (lock.type == F_UNLCK || lock.bytes.start >= lock.bytes.end) {
        kmem_free(block, sizeof *block);
        return;
    }
    *block = lock;
    interval_add(&lock.object->locks, &block->bytes, lock.bytes.start, lock.bytes.end);
    lock_count++;
    current->file_locks++;
}

/* Takes out our next lock that has any of these bytes, and leaves a copy in `taken`. That must be
 * zeros at first. Returns false if there is no more. */
static bool take_out_next(struct object *object, uint64_t start, uint64_t end,
                          struct file_lock *taken)
{
    struct file_lock *lock =
        current->file_locks ? next_lock(object, start, end, &taken->bytes) : NULL;

    while (lock && lock->owner != current)
        lock = next_lock(object, start, end, &lock->bytes);
    if (!lock)
        return false;
    *taken = *lock;
    interval_remove(&object->locks, &lock->bytes);
    lock_count--;
    current->file_locks--;
    wake_all(lock);
    kmem_free(lock, sizeof *lock);
    return true;
}

/* Our locks that touch the range are taken out. Those of the same type join the new one, and what
 * sticks out of the others is put back: at most one piece on each side. */
static int set_lock(struct file_lock wanted, struct file_lock *blocks[3])
{
    struct file_lock below = {.type = F_UNLCK}, above = below, joined = wanted;
    uint64_t start = wanted.bytes.start, end = wanted.bytes.end;

    for (struct file_lock old = {0};
         take_out_next(wanted.object, start - (start > 0), end + 1, &old);) {
        if (old.type == wanted.type) {
            joined.bytes.start = MIN(joined.bytes.start, old.bytes.start);
            joined.bytes.end = MAX(joined.bytes.end, old.bytes.end);
        }
        if (old.type != wanted.type && old.bytes.start < start)
            below = (struct file_lock){current, old.object, old.type, {old.bytes.start, start}};
        if (old.type != wanted.type && old.bytes.end > end)
            above = (struct file_lock){current, old.object, old.type, {end, old.bytes.end}};
    }
    put_in(blocks[0], below);
    put_in(blocks[1], above);
    put_in(blocks[2], joined);
    return 0;
}

void locks_release(struct object *object)
{
    for (struct file_lock old = {0}; take_out_next(object, 0, INT64_MAX, &old);)
        continue;
}

static int take(const struct file_lock *wanted, bool wait)
{
    struct file_lock *blocks[3];

    for (const struct file_lock *held; (held = conflict_with(wanted));) {
        if (!wait || would_deadlock(held))
            return wait ? -EDEADLK : -EAGAIN;
        current->awaited_lock = wanted;
        bool woken = block_on(held);
        current->awaited_lock = NULL;
        if (!woken)
            return -EINTR;
    }
    for (unsigned i = 0; i < LENGTH(blocks); i++)
        blocks[i] = lock_count < MOST_LOCKS ? kmem_allocate(sizeof *blocks[i]) : NULL;
    if (blocks[0] && blocks[1] && blocks[2])
        return set_lock(*wanted, blocks);
    for (unsigned i = 0; i < LENGTH(blocks); i++)
        kmem_free(blocks[i], sizeof *blocks[i]);
    return -ENOLCK;
}

static int serve(const struct open_file *open, unsigned command, struct flock64 *request)
{
    int64_t base = request->whence == SEEK_END   ? open->object->size
                   : request->whence == SEEK_CUR ? open->offset
                                                 : 0;
    int64_t from, to = INT64_MAX;

    if ((unsigned)request->whence > SEEK_END || (unsigned)request->type > F_UNLCK ||
        __builtin_add_overflow(base, request->start, &from) ||
        (request->length && __builtin_add_overflow(from, request->length, &to)) ||
        MIN(from, to) < 0)
        return -EINVAL;

    struct file_lock wanted = {
        current, open->object, request->type, {MIN(from, to), MAX(from, to)}};
    if (command == F_GETLK) {
        const struct file_lock *held = conflict_with(&wanted);

        request->type = F_UNLCK;
        if (held) {
            from = (int64_t)held->bytes.start;
            to = (int64_t)held->bytes.end;
            *request = (struct flock64){(int16_t)held->type, SEEK_SET, from,
                                        to == INT64_MAX ? 0 : to - from, held->owner->pid};
        }
        return 0;
    }
    if ((wanted.type == F_RDLCK && !open->readable) || (wanted.type == F_WRLCK && !open->writable))
        return -EBADF;
    return take(&wanted, command == F_SETLKW);
}

int locks_call(const struct open_file *open, unsigned command, vaddr_t argument)
{
    bool wide = command >= F_GETLK64;
    struct flock64 request;
    struct flock32 narrow;

    if (open->kind != OPEN_FILE)
        return -EINVAL;
    if (wide ? copy_from_user(&request, argument, sizeof request)
             : copy_from_user(&narrow, argument, sizeof narrow))
        return -EFAULT;
    if (wide)
        command -= F_GETLK64 - F_GETLK;
    else
        request =
            (struct flock64){narrow.type, narrow.whence, narrow.start, narrow.length, narrow.pid};

    int error = serve(open, command, &request);
    if (error || command != F_GETLK)
        return error;
    narrow = (struct flock32){request.type, request.whence, (int32_t)request.start,
                              (int32_t)request.length, request.pid};
    return wide ? copy_to_user(argument, &request, sizeof request)
                : copy_to_user(argument, &narrow, sizeof narrow);
}
