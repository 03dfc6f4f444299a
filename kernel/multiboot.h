/* What the boot loader hands over: memory, a command line and the file archive. */
#pragma once

#include "lib/address.h"

/* Gives unused memory to kmem. Finds the command line, less the kernel's own path, and the archive,
 * whose size is 0 if there is none. */
void multiboot_read(uint32_t magic, paddr_t information, char **command_line, const char **archive,
                    size_t *archive_size);
