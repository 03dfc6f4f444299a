/* The byte-range locks of fcntl. They are advice: reading and writing take no notice of them. */
#pragma once

#include "kernel/linux/open_file.h"

/* F_GETLK, F_SETLK and F_SETLKW; and the same for 64-bit offsets. */
enum {
    F_GETLK = 5,
    F_SETLK,
    F_SETLKW,
    F_GETLK64 = 12,
    F_SETLK64,
    F_SETLKW64
};

int locks_call(const struct open_file *open, unsigned command, vaddr_t argument); /* may sleep */
void locks_release(struct object *object); /* all that the current process has on it */
