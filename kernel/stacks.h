/* The kernel's stacks, one for each process. They are mapped at the top of every address space,
 * each above a gap. So an overflow faults at once, and does not ruin its neighbour in memory. */
#pragma once

#include "kernel/trap.h"
#include "lib/address.h"

#define KERNEL_STACK 16384

void stacks_init(void);       /* before any page directory is made */
char *stack_create(void);     /* its lowest byte; NULL if memory is short */
void stack_free(char *stack); /* NULL is allowed */

bool stack_has(uint32_t address); /* is it in one, and so safe to read? */

/* For a page fault in the kernel. If `address` is in a gap, panics with the function to blame. */
void stack_check_overflow(const struct trap_frame *frame, uint32_t address);
