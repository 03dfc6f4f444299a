/* Besides files, a name can be a folder, a device or a file of /proc. */
#include "kernel/linux/path.h"

#include "kernel/user_memory.h"
#include "lib/string.h"

int path_read(int folder, vaddr_t path, char *name)
{
    char given[PATH_BYTES];
    const struct open_file *open = descriptor_find(folder);
    int length = copy_string_from_user(given, path, sizeof given);

    if (length <= 0)
        return length ? length : -ENOENT;

    bool is_relative = given[0] != '/' && folder != AT_FDCWD;
    if (is_relative && (!open || open->kind != OPEN_FOLDER))
        return open ? -ENOTDIR : -EBADF;
    if (format(name, PATH_BYTES, "%s/%s", is_relative ? open->folder : "", given) == PATH_BYTES - 1)
        return -ENAMETOOLONG;
    path_tidy(name);
    return given[length - 1] == '/' && !folder_exists(name) ? -ENOTDIR : 0;
}

int path_look_up(const char *name, struct open_file *found)
{
    const struct file *file = file_find(name);

    *found = (struct open_file){OPEN_FILE};
    if (file || !strcmp(name, "proc/self/exe")) {
        found->object = file ? file->object : current->program;
    } else if (!strcmp(name, "dev/null")) {
        found->kind = OPEN_NULL;
    } else if (!strcmp(name, "dev/zero")) {
        found->kind = OPEN_ZERO;
    } else if (!strcmp(name, "dev/urandom") || !strcmp(name, "dev/random")) {
        found->kind = OPEN_RANDOM;
    } else if (proc_find(name, &found->proc)) {
        found->kind = OPEN_PROC;
    } else {
        found->kind = OPEN_FOLDER;
        for (unsigned i = 0; (found->folder = folder_nth(i)); i++)
            if (!strcmp(found->folder, name))
                return 0;
        return -ENOENT;
    }
    return 0;
}

int path_find(int folder, vaddr_t path, struct open_file *found)
{
    char name[PATH_BYTES];
    int error = path_read(folder, path, name);

    return error ? error : path_look_up(name, found);
}
