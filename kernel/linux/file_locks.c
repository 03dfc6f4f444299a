/* One list holds every lock, and is also the channel of those who wait for one. */
#include "kernel/linux/file_locks.h"

#include "kernel/user_memory.h"
#include "mm/kmem.h"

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
    struct file_lock *next;
    struct process *owner;
    const struct object *object;
    int type;
    int64_t start, end; /* INT64_MAX for "however long the file becomes" */
};

static struct file_lock *locks;
static unsigned lock_count;

static const struct file_lock *conflict_with(const struct file_lock *wanted)
{
    for (const struct file_lock *lock = locks; lock && wanted->type != F_UNLCK; lock = lock->next)
        if (lock->object == wanted->object && lock->owner != wanted->owner &&
            lock->start < wanted->end && wanted->start < lock->end &&
            (lock->type == F_WRLCK || wanted->type == F_WRLCK))
            return lock;
    return NULL;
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
    if (lock.type == F_UNLCK || lock.start >= lock.end) {
        kmem_free(block, sizeof *block);
        return;
    }
    *block = lock;
    block->next = locks;
    locks = block;
    lock_count++;
}

static void take_out(struct file_lock **link)
{
    struct file_lock *lock = *link;

    *link = lock->next;
    lock_count--;
    kmem_free(lock, sizeof *lock);
    wake_all(&locks);
}

/* Our locks that touch the range are taken out. Those of the same type join the new one, and what
 * sticks out of the others is put back: at most one piece on each side. */
static int set_lock(struct file_lock wanted, struct file_lock *blocks[3])
{
    struct file_lock below = {.type = F_UNLCK}, above = below, joined = wanted;

    for (struct file_lock **link = &locks, *lock; (lock = *link);) {
        if (lock->object != wanted.object || lock->owner != current || lock->end < wanted.start ||
            lock->start > wanted.end) {
            link = &lock->next;
            continue;
        }
        if (lock->type == wanted.type) {
            joined.start = MIN(joined.start, lock->start);
            joined.end = MAX(joined.end, lock->end);
        }
        if (lock->type != wanted.type && lock->start < wanted.start)
            below = (struct file_lock){NULL,       current,     lock->object,
                                       lock->type, lock->start, wanted.start};
        if (lock->type != wanted.type && lock->end > wanted.end)
            above =
                (struct file_lock){NULL, current, lock->object, lock->type, wanted.end, lock->end};
        take_out(link);
    }
    put_in(blocks[0], below);
    put_in(blocks[1], above);
    put_in(blocks[2], joined);
    return 0;
}

void locks_release(const struct object *object)
{
    for (struct file_lock **link = &locks; *link;) {
        if ((*link)->object == object && (*link)->owner == current)
            take_out(link);
        else
            link = &(*link)->next;
    }
}

static int take(const struct file_lock *wanted, bool wait)
{
    struct file_lock *blocks[3];

    for (const struct file_lock *held; (held = conflict_with(wanted));) {
        if (!wait || would_deadlock(held))
            return wait ? -EDEADLK : -EAGAIN;
        current->awaited_lock = wanted;
        bool woken = block_on(&locks);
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

    struct file_lock wanted = {NULL,          current,       open->object,
                               request->type, MIN(from, to), MAX(from, to)};
    if (command == F_GETLK) {
        const struct file_lock *held = conflict_with(&wanted);

        request->type = F_UNLCK;
        if (held)
            *request = (struct flock64){(int16_t)held->type, SEEK_SET, held->start,
                                        held->end == INT64_MAX ? 0 : held->end - held->start,
                                        held->owner->pid};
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
