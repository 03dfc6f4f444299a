/* System calls on descriptors. */
#include "kernel/linux/file_locks.h"
#include "kernel/linux/open_file.h"
#include "kernel/linux/pipe.h"
#include "kernel/linux/standard_io.h"
#include "kernel/object_io.h"
#include "kernel/syscall.h"
#include "kernel/user_memory.h"

enum {
    F_DUPFD,
    F_GETFD,
    F_SETFD,
    F_GETFL,
    F_SETFL,
    F_DUPFD_CLOEXEC = 1030
};

#define O_NONBLOCK  0x800
#define MOST_PIECES 1024

struct piece { /* Linux's iovec */
    vaddr_t buffer;
    size_t size;
};

static int32_t sys_read(const uint32_t *argument)
{
    return file_read(descriptor_find((int)argument[0]), argument[1], argument[2]);
}

static int32_t sys_write(const uint32_t *argument)
{
    return file_write(descriptor_find((int)argument[0]), argument[1], argument[2]);
}

static int32_t at_offset(int (*move)(struct open_file *, vaddr_t, size_t), const uint32_t *argument)
{
    struct open_file *open = descriptor_find((int)argument[0]);

    if (!open || open->kind == OPEN_PIPE || open->kind == OPEN_OUTPUT)
        return open ? -ESPIPE : -EBADF;
    if ((int32_t)argument[4] < 0)
        return -EINVAL;

    struct open_file elsewhere = *open;
    elsewhere.offset = argument[4] ? UINT32_MAX : argument[3];
    elsewhere.proc.text = (struct text){0};

    int result = move(&elsewhere, argument[1], argument[2]);
    proc_close(&elsewhere.proc);
    return result;
}

static int32_t sys_pread64(const uint32_t *argument)
{
    return at_offset(file_read, argument);
}

static int32_t sys_pwrite64(const uint32_t *argument)
{
    return at_offset(file_write, argument);
}

static int32_t sys_ftruncate64(const uint32_t *argument)
{
    return file_truncate(descriptor_find((int)argument[0]),
                         (uint64_t)argument[2] << 32 | argument[1]);
}

static int32_t sys_ftruncate(const uint32_t *argument)
{
    return file_truncate(descriptor_find((int)argument[0]), (int32_t)argument[1]);
}

static int32_t sys_fallocate(const uint32_t *argument)
{
    const struct open_file *open = descriptor_find((int)argument[0]);
    uint64_t start = (uint64_t)argument[3] << 32 | argument[2];
    uint64_t size = (uint64_t)argument[5] << 32 | argument[4];

    if (!open || !open->writable)
        return -EBADF;
    if (start > INT64_MAX || size > INT64_MAX || !size)
        return -EINVAL;
    if (open->kind != OPEN_FILE)
        return open->kind == OPEN_PIPE || open->kind == OPEN_OUTPUT ? -ESPIPE : -ENODEV;
    if (argument[1])
        return lack(-EOPNOTSUPP, "fallocate with a mode other than 0");
    return start + size > MOST_FILE_BYTES ? -EFBIG
                                          : object_allocate(open->object, start, start + size);
}

/* No file outlasts the run, so there is nothing to make safe. */
static int32_t sys_fsync(const uint32_t *argument)
{
    const struct open_file *open = descriptor_find((int)argument[0]);

    return !open ? -EBADF : open->kind == OPEN_FILE || open->kind == OPEN_FOLDER ? 0 : -EINVAL;
}

static int32_t in_pieces(int (*move)(struct open_file *, vaddr_t, size_t), const uint32_t *argument)
{
    struct open_file *open = descriptor_find((int)argument[0]);
    struct piece piece;
    int32_t total = 0;

    if (!open || argument[2] > MOST_PIECES)
        return open ? -EINVAL : -EBADF;
    for (unsigned i = 0; i < argument[2]; i++) {
        int count = copy_from_user(&piece, argument[1] + i * sizeof piece, sizeof piece);

        if (!count)
            count = move(open, piece.buffer, MIN(piece.size, (size_t)(INT32_MAX - total)));
        if (count < 0)
            return total ? total : count;
        total += count;
        if ((size_t)count < piece.size ||
            (total && open->readable && open->pipe && !open->pipe->count))
            break; /* a read that has got something from a pipe does not wait for more */
    }
    return total;
}

static int32_t sys_readv(const uint32_t *argument)
{
    return in_pieces(file_read, argument);
}

/* Pieces that are small in all make one write. Returns 0 if they are not, or cannot be read.
 * It is not inlined, so that its buffer is off the stack before file_write needs one. */
static __attribute__((noinline)) int32_t write_as_one(struct open_file *open, vaddr_t pieces,
                                                      unsigned count)
{
    char bytes[PIPE_ATOMIC];
    size_t size = 0;

    for (unsigned i = 0; i < count; i++) {
        struct piece piece;

        if (copy_from_user(&piece, pieces + i * sizeof piece, sizeof piece) ||
            piece.size > PIPE_ATOMIC - size ||
            copy_from_user(bytes + size, piece.buffer, piece.size))
            return 0;
        size += piece.size;
    }
    if (open->kind == OPEN_OUTPUT)
        return output_put(open->stream, bytes, size);
    return size ? pipe_write_atomically(open->pipe, bytes, size) : 0;
}

static int32_t sys_writev(const uint32_t *argument)
{
    struct open_file *open = descriptor_find((int)argument[0]);
    int32_t result = 0;

    if (open && (open->kind == OPEN_PIPE || open->kind == OPEN_OUTPUT) && open->writable &&
        argument[2] <= MOST_PIECES)
        result = write_as_one(open, argument[1], argument[2]);
    return result ? result : in_pieces(file_write, argument);
}

static int32_t seek(struct open_file *open, int64_t offset, unsigned whence)
{
    if (!open || open->kind == OPEN_PIPE || open->kind == OPEN_OUTPUT)
        return open ? -ESPIPE : -EBADF;
    if (open->kind == OPEN_NULL || open->kind == OPEN_ZERO || open->kind == OPEN_RANDOM)
        return 0;

    uint32_t size = open->object ? open->object->size : 0;
    uint64_t base = whence == SEEK_END ? size : whence == SEEK_CUR ? open->offset : 0;
    if (whence > SEEK_END)
        return lack(-EINVAL, "lseek with SEEK_DATA or SEEK_HOLE");
    if (base + offset > INT32_MAX)
        return -EINVAL;
    return (int32_t)(open->offset = base + offset);
}

static int32_t sys_lseek(const uint32_t *argument)
{
    return seek(descriptor_find((int)argument[0]), (int32_t)argument[1], argument[2]);
}

static int32_t sys_llseek(const uint32_t *argument)
{
    int64_t offset = (int64_t)((uint64_t)argument[1] << 32 | argument[2]);

    offset = seek(descriptor_find((int)argument[0]), offset, argument[4]);
    return offset < 0 ? (int32_t)offset : copy_to_user(argument[3], &offset, sizeof offset);
}

static int32_t sys_close(const uint32_t *argument)
{
    return descriptor_close((int)argument[0]);
}

static int32_t sys_fcntl64(const uint32_t *argument)
{
    struct open_file *open = descriptor_find((int)argument[0]);

    if (!open)
        return -EBADF;
    switch (argument[1]) {
    case F_DUPFD:
    case F_DUPFD_CLOEXEC:
        if (argument[2] >= MOST_DESCRIPTORS)
            return -EINVAL;
        return descriptor_duplicate(open, argument[2], argument[1] == F_DUPFD_CLOEXEC);
    case F_GETFD:
        return current->descriptors[argument[0]].close_on_exec;
    case F_SETFD:
        current->descriptors[argument[0]].close_on_exec = argument[2] & 1;
        return 0;
    case F_GETFL:
        return (!open->writable  ? O_RDONLY
                : open->readable ? O_RDWR
                                 : O_WRONLY) |
               (open->append ? O_APPEND : 0);
    case F_SETFL:
        if (argument[2] & O_NONBLOCK && open->kind != OPEN_FILE)
            return lack(-EINVAL, "O_NONBLOCK: every descriptor blocks");
        open->append = argument[2] & O_APPEND;
        return 0;
    case F_GETLK ... F_SETLKW:
    case F_GETLK64 ... F_SETLKW64:
        return locks_call(open, argument[1], argument[2]);
    default:
        return lack(-EINVAL, "fcntl with command %u", (unsigned)argument[1]);
    }
}

static int32_t sys_dup(const uint32_t *argument)
{
    return sys_fcntl64((uint32_t[]){argument[0], F_DUPFD, 0});
}

static int32_t sys_dup3(const uint32_t *argument)
{
    struct open_file *open = descriptor_find((int)argument[0]);

    if (!open || argument[1] >= MOST_DESCRIPTORS)
        return -EBADF;
    if (argument[0] == argument[1] || argument[2] & ~O_CLOEXEC)
        return -EINVAL;
    descriptor_close((int)argument[1]);
    return descriptor_duplicate(open, argument[1], argument[2] & O_CLOEXEC);
}

static int32_t sys_dup2(const uint32_t *argument)
{
    if (argument[0] == argument[1] && descriptor_find((int)argument[0]))
        return (int32_t)argument[0];
    return sys_dup3((uint32_t[]){argument[0], argument[1], 0});
}

static int32_t sys_pipe2(const uint32_t *argument)
{
    if (argument[1] & ~O_CLOEXEC)
        return lack(-EINVAL, "pipe2 with a flag other than O_CLOEXEC");

    struct pipe *pipe = pipe_create();
    if (!pipe)
        return -ENFILE;

    int ends[2];
    for (int i = 0; i < 2; i++)
        ends[i] = descriptor_open(&(struct open_file){OPEN_PIPE, i == 0, i == 1, .pipe = pipe},
                                  argument[1]);
    int error = MIN(ends[0], ends[1]);
    if (error >= 0)
        error = copy_to_user(argument[0], ends, sizeof ends);
    for (int i = 0; error && i < 2; i++)
        if (descriptor_close(ends[i]))
            pipe_close(pipe, i == 1);
    return error;
}

static int32_t sys_pipe(const uint32_t *argument)
{
    return sys_pipe2((uint32_t[]){argument[0], 0});
}

static int32_t sys_ioctl(const uint32_t *argument)
{
    const struct open_file *open = descriptor_find((int)argument[0]);

    return open ? standard_io_control(open, argument[1], argument[2]) : -EBADF;
}

const struct call file_calls[] = {
    {SYS_READ, sys_read},
    {SYS_WRITE, sys_write},
    {SYS_PREAD64, sys_pread64},
    {SYS_PWRITE64, sys_pwrite64},
    {SYS_FTRUNCATE, sys_ftruncate},
    {SYS_FTRUNCATE64, sys_ftruncate64},
    {SYS_FALLOCATE, sys_fallocate},
    {SYS_FSYNC, sys_fsync},
    {SYS_FDATASYNC, sys_fsync},
    {SYS_READV, sys_readv},
    {SYS_WRITEV, sys_writev},
    {SYS_LSEEK, sys_lseek},
    {SYS_LLSEEK, sys_llseek},
    {SYS_CLOSE, sys_close},
    {SYS_FCNTL64, sys_fcntl64},
    {SYS_DUP, sys_dup},
    {SYS_DUP2, sys_dup2},
    {SYS_DUP3, sys_dup3},
    {SYS_PIPE, sys_pipe},
    {SYS_PIPE2, sys_pipe2},
    {SYS_IOCTL, sys_ioctl},
    {SYS_SYNC},
    {SYS_FADVISE64},
    {SYS_FADVISE64_64},

    /* Callers fall back on read and write. */
    {SYS_SENDFILE64, .result = -EINVAL},
    {0},
};
