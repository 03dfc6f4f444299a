/* The archive that the boot loader leaves in memory, which has the first files. */
#pragma once

#include "lib/base.h"

/* Ends a message about a boot module that is missing or wrong. */
#define ARCHIVE_ADVICE "Give QEMU -initrd build/files.cpio, or give that file to GRUB as a module"

void archive_init(const char *archive, size_t size);
