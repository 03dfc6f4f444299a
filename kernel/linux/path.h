/* From a path in a program's memory to what it names. */
#pragma once

#include "kernel/files.h"
#include "kernel/linux/open_file.h"

/* Reads a path, which starts at the folder that a descriptor or AT_FDCWD names, and makes it a name
 * for kernel/files.h. `name` has PATH_BYTES. Returns 0 or an error. May sleep. */
int path_read(int folder, vaddr_t path, char *name);

/* Fills in what opening the name would give, but holds no object. Returns 0 or -ENOENT. */
int path_look_up(const char *name, struct open_file *found);

/* The two together. */
int path_find(int folder, vaddr_t path, struct open_file *found);
