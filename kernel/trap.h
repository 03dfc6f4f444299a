/* Traps: every way into the kernel. */
#pragma once

#define TRAP_DIVIDE      0
#define TRAP_DEBUG       1
#define TRAP_NMI         2
#define TRAP_BREAKPOINT  3
#define TRAP_BAD_OPCODE  6
#define TRAP_DOUBLE      8
#define TRAP_PAGE_FAULT  14
#define TRAP_X87         16
#define TRAP_SSE         19
#define TRAP_SYSTEM_CALL 0x80
#define TRAP_VECTORS     0x81

#ifndef __ASSEMBLER__

#include "lib/base.h"

/* What the CPU and trap_entry.S push, lowest address first. */
struct trap_frame {
    uint32_t es, ds;
    uint32_t edi, esi, ebp, unused, ebx, edx, ecx, eax;
    uint32_t vector, error;
    uint32_t eip, cs, eflags;
    uint32_t esp, ss; /* only in a trap from user mode */
};

#define FLAG_STEP       0x100 /* trap after one instruction */
#define FLAG_INTERRUPTS 0x200

static inline bool from_user(const struct trap_frame *frame)
{
    return (frame->cs & 3) == 3;
}

extern void (*const trap_entries[TRAP_VECTORS])(void);

/* Both return what to set the alarm to on the way out, or 0 to leave it. */
uint32_t trap(struct trap_frame *frame);
uint32_t trap_prepare_return(void); /* to user mode. May sleep, or end the process */

/* For a new process, which has a trap frame but has never trapped. */
_Noreturn void trap_return(struct trap_frame *frame, uint32_t alarm);

#endif
