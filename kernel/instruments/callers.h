/* Finds the place in a program's own code that a process has reached, even from deep inside the C
 * library. It reads the stack without touching it, so no bit and no count changes. */
#pragma once

#include "kernel/process.h"

void callers_start(void);

/* Asks the host for the rules of a program, unless they are known. Its name must have been sent. */
void callers_learn(const struct object *program);

/* Call as the write of a frame begins. If that is near the top of a stack, a copy is kept. */
void callers_keep_stack(const struct frame *frame);

/* Gives an address within the instruction, or within the call that led into a library. If there is
 * no way back to that, it gives the library's instruction, and returns false. */
bool caller_find(const struct process *process, vaddr_t *pc);
