/* All that mm/ and drivers/ need from kernel/, the layer above them.
 *
 * There is one CPU, and the kernel runs with interrupts off. So nothing changes under a function
 * unless it sleeps, and every function that may sleep says so. */
#pragma once

#include "lib/base.h"

/* Runs other processes until someone calls wake_all(channel). Any address can be a channel. The
 * sleep may end early, so call this in a loop that tests what it is waiting for. */
void sleep_on(const void *channel);
void wake_all(const void *channel);

/* Has the process end with SIGKILL as soon as it next runs, and tells the user why. */
void kill_for_memory(int pid);

/* The process's share of the pages of the nameless files that it has open. */
unsigned pages_kept_open(int pid);

uint64_t clock_now(void); /* nanoseconds since boot, virtual or real */

/* Prints the cause, the registers and a backtrace, and ends the machine. */
_Noreturn void panic(const char *pattern, ...) PRINTF_LIKE(1);
