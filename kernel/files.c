/* One list holds every file, under its whole name. */
#include "kernel/files.h"

#include "lib/format.h"
#include "lib/linux.h"
#include "lib/string.h"
#include "mm/kmem.h"

#define MOST_FILES 2048 /* or their page tables could leave no memory for those of processes */

static const struct {
    const char *name;
    bool writable;
} folders[] = {{"", true}, {"tmp", true}, {"dev"},      {"dev/shm", true},
               {"bin"},    {"proc"},      {"proc/self"}};

struct file *files;

static unsigned file_count, last_number;

void path_tidy(char *path)
{
    char *out = path;

    for (const char *part = path, *end; *part; part = end + (*end == '/')) {
        for (end = part; *end && *end != '/';)
            end++;
        if (end - part == 2 && !memcmp(part, "..", 2)) {
            while (out > path && *--out != '/')
                continue;
        } else if (end > part && (end - part > 1 || *part != '.')) {
            if (out > path)
                *out++ = '/';
            memmove(out, part, end - part);
            out += end - part;
        }
    }
    *out = '\0';
}

struct file *file_find(const char *name)
{
    for_each_file (file)
        if (!strcmp(file->name, name))
            return file;
    return NULL;
}

const char *folder_nth(unsigned i)
{
    return i < LENGTH(folders) ? folders[i].name : NULL;
}

bool folder_exists(const char *name)
{
    for (unsigned i = 0; i < LENGTH(folders); i++)
        if (!strcmp(folders[i].name, name))
            return true;
    return false;
}

const char *name_in_folder(const char *name, const char *folder)
{
    size_t length = strlen(folder);

    if (length > 0 && (strncmp(name, folder, length) != 0 || name[length++] != '/'))
        return NULL;
    return name[length] && !strchr(name + length, '/') ? name + length : NULL;
}

int name_is_writable(const char *name)
{
    for (unsigned i = 0; i < LENGTH(folders); i++) {
        const char *last = name_in_folder(name, folders[i].name);

        if (last)
            return !folders[i].writable ? -EROFS : strlen(last) > 255 ? -ENAMETOOLONG : 0;
    }
    return -ENOENT;
}

/* The link in `files` that points at `file`; for NULL, the last. */
static struct file **link_to(const struct file *file)
{
    struct file **link = &files;

    while (*link != file)
        link = &(*link)->next;
    return link;
}

void file_rename(struct file *file, const char *name)
{
    format(file->name, sizeof file->name, "%s", name);
    format(file->object->name, sizeof file->object->name, "%s", name);
}

int file_add(const char *name, struct object *object, unsigned mode)
{
    struct file *file =
        file_count < MOST_FILES || object->boot_bytes ? kmem_allocate(sizeof *file) : NULL;

    if (!file)
        return -ENOSPC;
    *file = (struct file){NULL, object_hold(object), ++last_number, mode};
    file_rename(file, name);
    *link_to(NULL) = file;
    file_count++;
    object->links++;
    return 0;
}

void file_remove(struct file *file)
{
    *link_to(file) = file->next;
    file_count--;
    file->object->links--;
    object_release(file->object);
    kmem_free(file, sizeof *file);
}
