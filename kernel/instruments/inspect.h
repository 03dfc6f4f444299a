/* The kernel's state as text, for the shell's ps, vmstat, frames, pmap and ls. */
#pragma once

#include "lib/address.h"

/* SYS_INSPECT of lib/faultline.h. What does not fit in the buffer is left out. May sleep. */
int32_t inspect(unsigned view, int pid, vaddr_t buffer, size_t size);
