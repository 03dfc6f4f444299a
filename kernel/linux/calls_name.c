/* System calls that open, make, rename or remove a file. */
#include "kernel/linux/path.h"
#include "kernel/object_io.h"
#include "kernel/syscall.h"
#include "kernel/user_memory.h"
#include "lib/string.h"

enum {
    O_PATH = 0x200000,
    O_TMPFILE = 0x400000,
    AT_REMOVEDIR = 0x200,
    RENAME_NOREPLACE = 1,
    MFD_CLOEXEC = 1,
    UMASK = 022,
    MODE_BITS = 07777
};

static int may_change(const char *name, const struct object *object)
{
    for_each_process (process)
        if (process->program == object)
            return -ETXTBSY;
    return name_is_writable(name);
}

static int open_as(struct open_file *open, unsigned flags)
{
    open->readable = (flags & O_ACCMODE) != O_WRONLY;
    open->writable = (flags & O_ACCMODE) != O_RDONLY;
    open->append = flags & O_APPEND;
    return descriptor_open(open, flags & O_CLOEXEC);
}

/* With O_TMPFILE, the name is only for showing. */
static int create(const char *name, unsigned flags, unsigned mode)
{
    struct open_file open = {OPEN_FILE, .object = object_create(NULL, 0)};

    if (!open.object)
        return -ENOSPC;
    format(open.object->name, sizeof open.object->name, "%s", name);
    open.object->mode = mode & MODE_BITS;

    int result = open_as(&open, flags);
    if (result >= 0 && !(flags & O_TMPFILE) && file_add(name, open.object)) {
        descriptor_close(result);
        result = -ENOSPC;
    }
    object_release(open.object);
    return result;
}

static int open_existing(const char *name, struct open_file *open, unsigned flags, unsigned mode)
{
    bool changes = (flags & O_ACCMODE) != O_RDONLY || flags & O_TRUNC;

    if (flags & O_CREAT && flags & O_EXCL)
        return -EEXIST;
    if (flags & O_DIRECTORY && open->kind != OPEN_FOLDER)
        return -ENOTDIR;
    if (flags & O_TMPFILE)
        return create("tmpfile", flags, mode);
    if (changes && (open->kind == OPEN_FOLDER || open->kind == OPEN_PROC))
        return open->kind == OPEN_FOLDER ? -EISDIR : -EACCES;

    file_show_name(name);

    int error = changes && open->object ? may_change(name, open->object) : 0;
    int descriptor = error ? error : open_as(open, flags);
    if (descriptor >= 0 && flags & O_TRUNC && open->object)
        object_truncate(open->object, 0); /* to nothing, which cannot fail */
    return descriptor;
}

static int32_t sys_openat(const uint32_t *argument)
{
    char name[PATH_BYTES];
    struct open_file open;
    unsigned flags = argument[2], mode = argument[3] & ~UMASK;
    int error = path_read((int)argument[0], argument[1], name);

    if (error || flags & O_PATH)
        return error ? error : lack(-EINVAL, "open with O_PATH");
    if (!path_look_up(name, &open))
        return open_existing(name, &open, flags, mode);
    if (!strncmp(name, "proc/", strlen("proc/")) &&
        !parse_digits(name + strlen("proc/"), 1, 10, &(uint32_t){0}))
        return lack(-ENOENT, "the file /%s", name);
    error = flags & O_CREAT ? name_is_writable(name) : -ENOENT;
    return error ? error : create(name, flags & ~O_TMPFILE, mode);
}

static int32_t sys_open(const uint32_t *argument)
{
    return sys_openat((uint32_t[]){AT_FDCWD, argument[0], argument[1], argument[2]});
}

static int32_t sys_creat(const uint32_t *argument)
{
    return sys_open((uint32_t[]){argument[0], O_WRONLY | O_CREAT | O_TRUNC, argument[1]});
}

static int32_t sys_memfd_create(const uint32_t *argument)
{
    char name[256] = "memfd:";

    if (argument[1] & ~MFD_CLOEXEC)
        return lack(-EINVAL, "memfd_create with seals or huge pages");

    int length =
        copy_string_from_user(name + strlen(name), argument[0], sizeof name - strlen(name));
    if (length < 0)
        return length == -ENAMETOOLONG ? -EINVAL : length;
    return create(name, O_RDWR | O_TMPFILE | (argument[1] ? O_CLOEXEC : 0), 0777);
}

static int32_t sys_truncate64(const uint32_t *argument)
{
    int descriptor =
        (int32_t)argument[2] < 0 ? -EINVAL : sys_open((uint32_t[]){argument[0], O_WRONLY, 0});

    if (descriptor < 0)
        return descriptor;

    int error =
        file_truncate(descriptor_find(descriptor), (uint64_t)argument[2] << 32 | argument[1]);
    descriptor_close(descriptor);
    return error;
}

static int32_t sys_truncate(const uint32_t *argument)
{
    return sys_truncate64((uint32_t[]){argument[0], argument[1], (int32_t)argument[1] >> 31});
}

/* Finds a file whose name may be taken away. */
static int find_removable(const char *name, struct file **file)
{
    struct open_file other;

    *file = file_find(name);
    if (*file)
        return name_is_writable(name);
    return path_look_up(name, &other) ? -ENOENT : other.kind == OPEN_FOLDER ? -EISDIR : -EROFS;
}

static int32_t sys_unlinkat(const uint32_t *argument)
{
    char name[PATH_BYTES];
    struct file *file = NULL;
    int error = path_read((int)argument[0], argument[1], name);

    if (!error && argument[2])
        return argument[2] == AT_REMOVEDIR ? lack(-EPERM, "removing a folder") : -EINVAL;
    if (error || (error = find_removable(name, &file)))
        return error;
    file_remove(file);
    return 0;
}

static int32_t sys_unlink(const uint32_t *argument)
{
    return sys_unlinkat((uint32_t[]){AT_FDCWD, argument[0], 0});
}

/* For renameat and linkat: finds the old file, and reads a new name that may be used. */
static int read_both(const uint32_t *argument, struct file **file, char *to)
{
    char from[PATH_BYTES];
    int error = path_read((int)argument[0], argument[1], from);

    if (error || (error = path_read((int)argument[2], argument[3], to)) ||
        (error = find_removable(from, file)))
        return error;
    return folder_exists(to) ? -EISDIR : name_is_writable(to);
}

static int32_t sys_renameat2(const uint32_t *argument)
{
    char to[PATH_BYTES];
    struct file *file = NULL;

    if (argument[4] & ~RENAME_NOREPLACE)
        return lack(-EINVAL, "renameat2 with a flag other than RENAME_NOREPLACE");

    int error = read_both(argument, &file, to);
    if (error)
        return error;

    struct file *replaced = file_find(to);
    if (replaced && (argument[4] || replaced->object == file->object))
        return argument[4] ? -EEXIST : 0;
    if (replaced)
        file_remove(replaced);
    file_rename(file, to);
    return 0;
}

static int32_t sys_renameat(const uint32_t *argument)
{
    return sys_renameat2((uint32_t[]){argument[0], argument[1], argument[2], argument[3], 0});
}

static int32_t sys_rename(const uint32_t *argument)
{
    return sys_renameat((uint32_t[]){AT_FDCWD, argument[0], AT_FDCWD, argument[1]});
}

/* sem_open needs this. */
static int32_t sys_linkat(const uint32_t *argument)
{
    char to[PATH_BYTES];
    struct file *file = NULL;
    int error = read_both(argument, &file, to);

    return error ? error : file_find(to) ? -EEXIST : file_add(to, file->object);
}

static int32_t sys_link(const uint32_t *argument)
{
    return sys_linkat((uint32_t[]){AT_FDCWD, argument[0], AT_FDCWD, argument[1]});
}

static int change_mode(const struct open_file *open, unsigned mode)
{
    if (open && open->object)
        open->object->mode = mode & MODE_BITS;
    return open ? 0 : -EBADF;
}

static int32_t sys_fchmod(const uint32_t *argument)
{
    return change_mode(descriptor_find((int)argument[0]), argument[1]);
}

static int32_t sys_fchmodat(const uint32_t *argument)
{
    struct open_file open;
    int error = path_find((int)argument[0], argument[1], &open);

    return error ? error : change_mode(&open, argument[2]);
}

static int32_t sys_chmod(const uint32_t *argument)
{
    return sys_fchmodat((uint32_t[]){AT_FDCWD, argument[0], argument[1]});
}

const struct call name_calls[] = {
    {SYS_OPEN, sys_open},
    {SYS_OPENAT, sys_openat},
    {SYS_CREAT, sys_creat},
    {SYS_MEMFD_CREATE, sys_memfd_create},
    {SYS_TRUNCATE, sys_truncate},
    {SYS_TRUNCATE64, sys_truncate64},
    {SYS_UNLINK, sys_unlink},
    {SYS_UNLINKAT, sys_unlinkat},
    {SYS_RENAME, sys_rename},
    {SYS_RENAMEAT, sys_renameat},
    {SYS_RENAMEAT2, sys_renameat2},
    {SYS_LINK, sys_link},
    {SYS_LINKAT, sys_linkat},
    {SYS_CHMOD, sys_chmod},
    {SYS_FCHMOD, sys_fchmod},
    {SYS_FCHMODAT, sys_fchmodat},
    {SYS_UMASK, .result = UMASK},

    /* Files have no owners and no times. */
    {SYS_CHOWN32},
    {SYS_LCHOWN32},
    {SYS_FCHOWN32},
    {SYS_UTIMENSAT},
    {SYS_UTIMENSAT64},
    {0},
};
