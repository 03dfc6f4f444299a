/* System calls that ask about a file or a folder. */
#include "kernel/linux/path.h"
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
    MODE_FOLDER = 0040755,
    MODE_FILE = 0100000
};

#define FIRST_FOLDER_INODE 0x70000000 /* far above the numbers of objects */
#define TERMINAL_MAJOR     136        /* the C library buffers by lines on this one */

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

static int32_t sys_faccessat(const uint32_t *argument)
{
    char name[PATH_BYTES];
    struct open_file open;
    int error = path_read((int)argument[0], argument[1], name);

    if (error || (error = path_look_up(name, &open)))
        return error;
    return argument[2] & W_OK && open.kind == OPEN_FILE ? name_is_writable(name) : 0;
}

static int32_t sys_access(const uint32_t *argument)
{
    return sys_faccessat((uint32_t[]){AT_FDCWD, argument[0], argument[1]});
}

/* Nothing is a link. The C library asks for /proc/self/exe as it starts, and does without. */
static int32_t sys_readlinkat(const uint32_t *argument)
{
    char name[PATH_BYTES];
    struct open_file open;
    int error = path_read((int)argument[0], argument[1], name);

    if (error)
        return error;
    return !strcmp(name, "proc/self/exe") || path_look_up(name, &open) ? -ENOENT : -EINVAL;
}

static int32_t sys_readlink(const uint32_t *argument)
{
    return sys_readlinkat((uint32_t[]){AT_FDCWD, argument[0]});
}

/* A hole takes no room: only the pages that are in the boot module, a frame or a slot do. */
static unsigned pages_stored(const struct object *object)
{
    const struct space *pages = object->pages;
    unsigned at_boot = pages_for(object->boot_size);

    if (!pages)
        return at_boot;

    struct page_count also_at_boot = space_count_pages(pages, 0, at_boot * PAGE_SIZE);
    return at_boot + pages->resident + pages->swapped - also_at_boot.resident -
           also_at_boot.swapped;
}

static void describe_file(const struct object *object, struct statx *status)
{
    status->mode = MODE_FILE | object->mode;
    status->links = object->links;
    status->inode = object->number;
    status->size = object->size;
    status->blocks = (uint64_t)pages_stored(object) * (PAGE_SIZE / 512);
}

static struct statx describe(const struct open_file *open)
{
    struct statx status = {STATX_BASIC, PAGE_SIZE, .links = 1, .mode = MODE_DEVICE};

    if (open->kind == OPEN_FILE) {
        describe_file(open->object, &status);
    } else if (open->kind == OPEN_FOLDER) {
        status.mode = MODE_FOLDER;
        for (status.inode = FIRST_FOLDER_INODE;
             folder_nth(status.inode - FIRST_FOLDER_INODE) != open->folder;)
            status.inode++;
    } else if (open->kind == OPEN_PROC) {
        status.mode = MODE_FILE | 0444;
    } else if (standard_io_is_terminal(open)) {
        status.major = TERMINAL_MAJOR;
    } else if (open->kind == OPEN_OUTPUT || open->kind == OPEN_PIPE) {
        status.mode = MODE_PIPE;
    }
    return status;
}

static int put_stat64(vaddr_t to, const struct open_file *open)
{
    struct statx status = describe(open);
    struct stat64 old = {.short_inode = status.inode,
                         .mode = status.mode,
                         .links = status.links,
                         .special = {status.major << 8},
                         .size = status.size,
                         .block_size = PAGE_SIZE,
                         .blocks = status.blocks,
                         .inode = status.inode};

    return copy_to_user(to, &old, sizeof old);
}

static int look_up_at(const uint32_t *argument, unsigned flags, struct open_file *found)
{
    const struct open_file *itself = descriptor_find((int)argument[0]);
    char first = 1;

    if (flags & AT_EMPTY_PATH && copy_from_user(&first, argument[1], 1))
        return -EFAULT;
    if (first)
        return path_find((int)argument[0], argument[1], found);
    if (!itself)
        return -EBADF;
    *found = *itself;
    return 0;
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
    return sys_fstatat64((uint32_t[]){AT_FDCWD, argument[0], argument[1], 0});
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

/* A listing goes by the files' numbers, then the folders', so that removing a file meanwhile makes
 * it skip no other. */
static const char *entry_after(const char *folder, uint32_t place)
{
    const struct file *file = file_after(folder, place);
    const char *name;

    if (file)
        return file->name;
    for (unsigned i = 0; (name = folder_nth(i)); i++)
        if (name_in_folder(name, folder) && FIRST_FOLDER_INODE + i > place)
            return name;
    return NULL;
}

/* One entry for each call. */
static int32_t sys_getdents64(const uint32_t *argument)
{
    struct open_file *open = descriptor_find((int)argument[0]), found;
    struct {
        uint64_t inode, next;
        uint16_t size;
        uint8_t type;
        char name[OBJECT_NAME_BYTES];
    } entry = {0};

    if (!open || open->kind != OPEN_FOLDER)
        return open ? -ENOTDIR : -EBADF;

    const char *name = entry_after(open->folder, open->offset);
    if (!name)
        return 0;
    path_look_up(name, &found);

    struct statx status = describe(&found);
    size_t length = format(entry.name, sizeof entry.name, "%s", name_in_folder(name, open->folder));
    entry.inode = status.inode;
    entry.type = status.mode >> 12;
    entry.size = ROUND_UP(entry.name + length + 1 - (char *)&entry, 8);
    if (entry.size > argument[2])
        return -EINVAL;
    entry.next = open->offset = file_find(name) ? file_find(name)->number : status.inode;
    return copy_to_user(argument[1], &entry, entry.size) ? -EFAULT : entry.size;
}

const struct call status_calls[] = {
    {SYS_ACCESS, sys_access},
    {SYS_FACCESSAT, sys_faccessat},
    {SYS_FACCESSAT2, sys_faccessat},
    {SYS_GETDENTS64, sys_getdents64},
    {SYS_READLINK, sys_readlink},
    {SYS_READLINKAT, sys_readlinkat},
    {SYS_STATX, sys_statx},
    {SYS_FSTATAT64, sys_fstatat64},
    {SYS_STAT64, sys_stat64},
    {SYS_LSTAT64, sys_stat64},
    {SYS_FSTAT64, sys_fstat64},
    {SYS_GETCWD, sys_getcwd},
    {0},
};
