/* The file system: a read-only archive that the boot loader leaves in memory. Bundled programs are
 * in /bin, and files given with --add are in /, which is every process's working directory. */
#pragma once

#include "mm/region.h"

#define PATH_BYTES 512

extern struct file *files; /* named without the leading slash */
extern unsigned file_count;

/* Ends a message about a boot module that is missing or wrong. */
#define ARCHIVE_ADVICE "Give QEMU -initrd build/files.cpio, or give that file to GRUB as a module"

void archive_init(const char *archive, size_t size);

const struct file *archive_find(const char *path); /* or NULL */
