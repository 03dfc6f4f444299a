/* The stress program's timer. Its handler comes between any two instructions, or in the middle of a
 * wait, and has pages of its own, which may evict those of the instruction that it interrupts. */
#pragma once

#include "lib/base.h"

void alarms_begin(void); /* in each process */

/* Starts a burst of signals, unless one is going on. The time is less than a second. */
void alarms_start(uint32_t microseconds_apart);
