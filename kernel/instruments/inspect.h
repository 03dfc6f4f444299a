/* The kernel's state as text, for the shell's ps, vmstat, frames, pmap and ls. */
#pragma once

#include "kernel/process.h"

/* SYS_INSPECT of lib/faultline.h. What does not fit in the buffer is left out. May sleep. */
int32_t inspect(unsigned view, int pid, vaddr_t buffer, size_t size);

/* One of running, ready, paging, waiting (for anything else) and suspended. It must not have ended.
 */
const char *process_state_name(const struct process *process);
bool frame_is_at_hand(const struct frame *frame); /* of its pool, if the policy has one to show */
