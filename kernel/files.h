/* The file system: names for objects (mm/sharing/object.h), in a few fixed folders. It starts with
 * the archive that the boot loader leaves in memory. Bundled programs are in /bin, and files given
 * with
 * --add are in /, which is every process's working directory. Nothing here sleeps. */
#pragma once

#include "kernel/interval_tree.h"
#include "mm/sharing/object.h"

#define PATH_BYTES 512

struct file {
    struct object *object;
    uint32_t number; /* a newer file has a higher one */
    char name[OBJECT_NAME_BYTES];
    struct interval hash, place; /* in the two trees of files.c */
};

/* Goes through all files, a folder at a time. NULL comes before the first and after the last. */
struct file *file_next(const struct file *file);

#define for_each_file(each)                                                                        \
    for (struct file *each = file_next(NULL); (each); (each) = file_next(each))

/* Makes a path into a name, in place: no leading slash, and no . or .. or empty part. The other
 * functions take names. */
void path_tidy(char *path);

struct file *file_find(const char *name);                     /* or NULL */
struct file *file_after(const char *folder, uint32_t number); /* the next in it, or NULL */
bool folder_exists(const char *name);
const char *folder_nth(unsigned i);                               /* NULL after the last */
const char *name_in_folder(const char *name, const char *folder); /* its last part; or NULL */

/* 0 if a file of this name may be made, changed or removed; or else a negative error. */
int name_is_writable(const char *name);

int file_add(const char *name, struct object *object); /* 0, or an error */
void file_rename(struct file *file, const char *name);
void file_remove(struct file *file);

/* A file can have several names, and its object shows the one that it was opened by. So call this
 * before opening or running it. It changes nothing while the file is in use by another name. */
void file_show_name(const char *name);
bool object_name_is_gone(const struct object *object);
