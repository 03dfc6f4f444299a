/* The file system: names for objects (mm/object.h), in a few fixed folders. It starts with the
 * archive that the boot loader leaves in memory. Bundled programs are in /bin, and files given with
 * --add are in /, which is every process's working directory. Nothing here sleeps. */
#pragma once

#include "mm/object.h"

#define PATH_BYTES 512

struct file {
    struct file *next;
    struct object *object;
    unsigned number; /* rising along the list */
    unsigned mode;   /* only shown: everyone is root */
    char name[OBJECT_NAME_BYTES];
};

extern struct file *files; /* oldest first */

#define for_each_file(each) for (struct file *each = files; (each); (each) = (each)->next)

/* Makes a path into a name, in place: no leading slash, and no . or .. or empty part. The other
 * functions take names. */
void path_tidy(char *path);

struct file *file_find(const char *name); /* or NULL */
bool folder_exists(const char *name);
const char *folder_nth(unsigned i);                               /* NULL after the last */
const char *name_in_folder(const char *name, const char *folder); /* its last part; or NULL */

/* 0 if a file of this name may be made, changed or removed; or else a negative error. */
int name_is_writable(const char *name);

int file_add(const char *name, struct object *object, unsigned mode); /* 0, or an error */
void file_rename(struct file *file, const char *name);
void file_remove(struct file *file);
