/* Three timers, each for the one thing that it is good at. */
#pragma once

/* The local APIC's timer is exact to the nanosecond, which under QEMU's -icount is one instruction.
 * It ends a program's run for the virtual clock. kernel/trap_entry.S writes its count. */
#define ALARM_COUNT     0xfee00380
#define ALARM_VECTOR    48
#define SPURIOUS_VECTOR 63

#ifndef __ASSEMBLER__

#include "lib/base.h"

void alarm_init(void);
void alarm_acknowledge(void);
void alarm_cancel(void); /* even if it has rung already, and is waiting to interrupt */

/* The interval timer drives the real clock. It interrupts every millisecond, but interrupts are
 * lost while the kernel or the host is busy. So `handler` is told how long it has really been. */
void metronome_start(void (*handler)(uint64_t nanoseconds));

/* The battery clock follows the host's time even under -icount, where the other two leap ahead
 * whenever the CPU halts. So it alone can tell that a disk is late. */
#define HEARTBEAT_HZ 16
void heartbeat_start(void (*handler)(void));

#endif
