/* System calls that name a file, or ask about one. */
#include "kernel/archive.h"
#include "kernel/linux/open_file.h"
#include "kernel/linux/pipe.h"
#include "kernel/linux/standard_io.h"
#include "kernel/syscall.h"
#include "kernel/user_memory.h"
#include "lib/string.h"

enum {
    AT_EMPTY_PATH = 0x1000,
    W_OK = 2,
    STATX_BASIC = 0x7ff
};
enum {
    MODE_PIPE = 0010600,
    MODE_DEVICE = 0020666,
    MODE_FILE = 0100555
};

#define TERMINAL_MAJOR 136 /* the C library buffers by lines on this one */

struct __attribute__((packed)) stat64 {
    uint32_t device[3], short_inode, mode, links, user, group, special[3];
    uint64_t size;
    uint32_t block_size;
    uint64_t blocks;
    uint32_t times[6];
    uint64_t inode;
};

struct statx {
    uint32_t mask, block_size, attributes[2], links, user, group, mode;
    uint64_t inode, size, blocks, unused[9];
    uint32_t major, unused_too[31];
};

/* Fills in what opening `address`'s path would give. With `itself`, an empty path means that. */
static int look_up(vaddr_t address, const struct open_file *itself, struct open_file *found)
{
    char path[PATH_BYTES];
    int length = copy_string_from_user(path, address, sizeof path);

    if (length < 0)
        return length;
    *found = (struct open_file){OPEN_FILE, .file = archive_find(path)};
    if (!length && itself)
        *found = *itself;
    else if (!strcmp(path, "/dev/null"))
        found->kind = OPEN_NULL;
    else if (!strcmp(path, "/dev/zero"))
        found->kind = OPEN_ZERO;
    else if (!found->file)
        return -ENOENT;
    return 0;
}

static int32_t sys_open(const uint32_t *argument)
{
    struct open_file open;
    unsigned flags = argument[1];
    int error = look_up(argument[0], NULL, &open);

    if (error)
        return error == -ENOENT && flags & O_CREAT ? -EROFS : error;
    open.readable = (flags & O_ACCMODE) != O_WRONLY;
    open.writable = (flags & O_ACCMODE) != O_RDONLY;
    if (open.writable && open.kind == OPEN_FILE)
        return -EROFS;
    return descriptor_open(&open, flags & O_CLOEXEC);
}

static int32_t sys_openat(const uint32_t *argument)
{
    return sys_open(argument + 1);
}

static int32_t sys_access(const uint32_t *argument)
{
    struct open_file open;
    int error = look_up(argument[0], NULL, &open);

    return !error && argument[1] & W_OK && open.kind == OPEN_FILE ? -EROFS : error;
}

static int32_t sys_readlink(const uint32_t *argument)
{
    struct open_file open;
    int error = look_up(argument[0], NULL, &open);

    return error ? error : -EINVAL; /* nothing is a link */
}

static int32_t sys_readlinkat(const uint32_t *argument)
{
    return sys_readlink(argument + 1);
}

static struct statx describe(const struct open_file *open)
{
    struct statx status = {STATX_BASIC, PAGE_SIZE, .links = 1, .mode = MODE_DEVICE};
    bool is_standard = open->kind == OPEN_OUTPUT || (open->kind == OPEN_PIPE && open->pipe->refill);

    if (open->kind == OPEN_FILE) {
        status.mode = MODE_FILE;
        status.inode = 1 + open->file - files;
        status.size = open->file->size;
        status.blocks = ROUND_UP(open->file->size, 512) / 512;
    } else if (is_standard && standard_io_is_console()) {
        status.major = TERMINAL_MAJOR;
    } else if (is_standard || open->kind == OPEN_PIPE) {
        status.mode = MODE_PIPE;
    }
    return status;
}

static int put_stat64(vaddr_t to, const struct open_file *open)
{
    struct statx status = describe(open);
    struct stat64 old = {.short_inode = status.inode,
                         .mode = status.mode,
                         .links = 1,
                         .special = {status.major << 8},
                         .size = status.size,
                         .block_size = PAGE_SIZE,
                         .blocks = status.blocks,
                         .inode = status.inode};

    return copy_to_user(to, &old, sizeof old);
}

static int look_up_at(const uint32_t *argument, unsigned flags, struct open_file *found)
{
    struct open_file *itself = flags & AT_EMPTY_PATH ? descriptor_find((int)argument[0]) : NULL;
    int error = look_up(argument[1], itself, found);

    return error == -ENOENT && flags & AT_EMPTY_PATH && !itself ? -EBADF : error;
}

static int32_t sys_statx(const uint32_t *argument)
{
    struct open_file open;
    int error = look_up_at(argument, argument[2], &open);

    if (error)
        return error;

    struct statx status = describe(&open);
    return copy_to_user(argument[4], &status, sizeof status);
}

static int32_t sys_fstatat64(const uint32_t *argument)
{
    struct open_file open;
    int error = look_up_at(argument, argument[3], &open);

    return error ? error : put_stat64(argument[2], &open);
}

static int32_t sys_stat64(const uint32_t *argument)
{
    return sys_fstatat64((uint32_t[]){0, argument[0], argument[1], 0});
}

static int32_t sys_fstat64(const uint32_t *argument)
{
    struct open_file *open = descriptor_find((int)argument[0]);

    return open ? put_stat64(argument[1], open) : -EBADF;
}

static int32_t sys_getcwd(const uint32_t *argument)
{
    if (argument[1] < sizeof "/")
        return -ERANGE;
    return copy_to_user(argument[0], "/", sizeof "/") ? -EFAULT : (int32_t)sizeof "/";
}

const struct call path_calls[] = {
    {SYS_OPEN, sys_open},
    {SYS_OPENAT, sys_openat},
    {SYS_ACCESS, sys_access},
    {SYS_READLINK, sys_readlink},
    {SYS_READLINKAT, sys_readlinkat},
    {SYS_STATX, sys_statx},
    {SYS_FSTATAT64, sys_fstatat64},
    {SYS_STAT64, sys_stat64},
    {SYS_LSTAT64, sys_stat64},
    {SYS_FSTAT64, sys_fstat64},
    {SYS_GETCWD, sys_getcwd},
    {SYS_UMASK, .result = 022},
    {0},
};
