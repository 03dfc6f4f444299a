/* Time.
 *
 * The virtual clock moves by `memory-ns` for each user instruction, and leaps to the next event
 * when every process is waiting. The kernel's own work takes no time. Since nothing depends on the
 * host, a run repeats exactly. The real clock moves on at each interrupt of a timer. */
#pragma once

#include "lib/upcalls.h"

#define NS_PER_MS         1000000ull
#define NS_PER_SECOND     1000000000ull
#define NS_PER_CLOCK_TICK 10000000ull /* the unit of times(2) and of /proc */

struct process;

void clock_init(void);

/* Around each stay in user mode. The second returns what to set the alarm to, or 0 to leave it. */
void clock_leave_user(void);
uint32_t clock_enter_user(void);

/* On the virtual clock: the running program's latest instruction took so much longer. */
void clock_charge(uint32_t nanoseconds);

void clock_alarm_rang(void);
void clock_keep_host_informed(void); /* of output and progress, a few times in a real second */

/* Does whatever has fallen due: ticks, ends of transfers, waking. True if there was a tick. */
bool clock_catch_up(void);
bool clock_is_behind(void); /* is there any such thing to do? */

/* No process can run: lets time pass until something happens. */
void clock_idle(void);
bool clock_may_wake_someone(void); /* if not, only typing can */

/* Waits until the time `end`, which may be NEVER, and returns false as block_on does. */
bool clock_sleep(uint64_t end);

/* Has the process unblocked, and its timers checked, at this time. Only its earliest time is kept,
 * so it must then ask again for any later one. */
void clock_wake_at(struct process *process, uint64_t time);
void clock_cancel_waking(struct process *process);

uint64_t clock_busy_time(void); /* spent in user mode, by all processes */
