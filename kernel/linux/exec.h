/* Starting a program in the current process. */
#pragma once

#include "mm/sharing/object.h"

#define ARGUMENT_BYTES 131072

/* The arguments and then the environment, each ending in a zero byte. */
struct arguments {
    const char *bytes;
    size_t size;
    unsigned argument_count, environment_count;
};

/* Replaces the process's memory and registers, or returns -ENOEXEC. A failure after the old program
 * is gone kills the process. May sleep. */
int exec(struct object *program, const struct arguments *arguments);
