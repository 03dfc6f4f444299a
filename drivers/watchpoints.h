/* The CPU's debug registers, which trap after the kernel has touched a chosen word. */
#pragma once

#include "lib/base.h"

#define WATCHPOINTS 4

/* Bit i of `touched` is set if it was words[i]. */
typedef void watchpoint_handler(unsigned touched);

void watchpoints_set(const uint32_t *const words[WATCHPOINTS], watchpoint_handler *handler);
void watchpoints_clear(void);
void watchpoints_trap(void); /* for kernel/trap.c */
