/* Every file is in two trees: one to find it by its whole name, and one to list its folder. */
#include "kernel/files.h"

#include "lib/format.h"
#include "lib/linux.h"
#include "lib/string.h"
#include "mm/support/kmem.h"

#define MOST_FILES 2048 /* or their page tables could leave no memory for those of processes */

static const struct {
    const char *name;
    bool writable;
} folders[] = {{"", true}, {"tmp", true}, {"dev"},      {"dev/shm", true},
               {"bin"},    {"proc"},      {"proc/self"}};

static struct interval *by_hash, *by_place;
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

static uint32_t hash_of(const char *name)
{
    uint32_t hash = 0;

    while (*name)
        hash = 31 * hash + (uint8_t)*name++;
    return hash;
}

struct file *file_find(const char *name)
{
    uint64_t hash = hash_of(name);

    for (struct interval *found = NULL; (found = interval_find(by_hash, hash, hash + 1, found));) {
        struct file *file = INTERVAL_OWNER(found, struct file, hash);

        if (!strcmp(file->name, name))
            return file;
    }
    return NULL;
}

const char *folder_nth(unsigned i)
{
    return i < LENGTH(folders) ? folders[i].name : NULL;
}

/* This and folder_around give LENGTH(folders) if there is none. */
static unsigned folder_index(const char *name)
{
    unsigned i = 0;

    while (i < LENGTH(folders) && strcmp(folders[i].name, name) != 0)
        i++;
    return i;
}

bool folder_exists(const char *name)
{
    return folder_index(name) < LENGTH(folders);
}

const char *name_in_folder(const char *name, const char *folder)
{
    size_t length = strlen(folder);

    if (length > 0 && (strncmp(name, folder, length) != 0 || name[length++] != '/'))
        return NULL;
    return name[length] && !strchr(name + length, '/') ? name + length : NULL;
}

static unsigned folder_around(const char *name)
{
    unsigned i = 0;

    while (i < LENGTH(folders) && !name_in_folder(name, folders[i].name))
        i++;
    return i;
}

int name_is_writable(const char *name)
{
    unsigned i = folder_around(name);

    if (i == LENGTH(folders) || !folders[i].writable)
        return i == LENGTH(folders) ? -ENOENT : -EROFS;
    return strlen(name_in_folder(name, folders[i].name)) > 255 ? -ENAMETOOLONG : 0;
}

static uint64_t place_of(unsigned folder, uint32_t number)
{
    return (uint64_t)folder << 32 | number;
}

struct file *file_next(const struct file *file)
{
    return INTERVAL_OWNER(interval_find(by_place, 0, UINT64_MAX, file ? &file->place : NULL),
                          struct file, place);
}

struct file *file_after(const char *folder, uint32_t number)
{
    unsigned i = folder_index(folder);

    return INTERVAL_OWNER(
        interval_find(by_place, place_of(i, number) + 1, place_of(i + 1, 0), NULL), struct file,
        place);
}

static void enter_trees(struct file *file, const char *name)
{
    format(file->name, sizeof file->name, "%s", name);

    uint64_t hash = hash_of(file->name), place = place_of(folder_around(name), file->number);
    interval_add(&by_hash, &file->hash, hash, hash + 1);
    interval_add(&by_place, &file->place, place, place + 1);
}

static void leave_trees(const struct file *file)
{
    interval_remove(&by_hash, &file->hash);
    interval_remove(&by_place, &file->place);
}

bool object_name_is_gone(const struct object *object)
{
    const struct file *file = file_find(object->name);

    return !file || file->object != object;
}

void file_show_name(const char *name)
{
    const struct file *file = file_find(name);
    struct object *object = file ? file->object : NULL;

    if (object && (object->users == object->links || object_name_is_gone(object)))
        format(object->name, sizeof object->name, "%s", name);
}

int file_add(const char *name, struct object *object)
{
    struct file *file =
        file_count < MOST_FILES || object->boot_bytes ? kmem_allocate(sizeof *file) : NULL;

    if (!file)
        return -ENOSPC;
    *file = (struct file){object_hold(object), ++last_number};
    enter_trees(file, name);
    file_count++;
    if (object->links++ == 0)
        file_show_name(name);
    return 0;
}

void file_rename(struct file *file, const char *name)
{
    leave_trees(file);
    enter_trees(file, name);
    file_show_name(name);
}

void file_remove(struct file *file)
{
    leave_trees(file);
    file_count--;
    file->object->links--;
    object_release(file->object);
    kmem_free(file, sizeof *file);
}
