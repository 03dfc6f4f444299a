/* Under QEMU's -icount shift=0, the time-stamp counter and the alarm both count instructions. So
 * the stamps of trap_entry.S tell how many a program has run, and the alarm can stop it at an exact
 * one. */
#include "kernel/clock.h"

#include "drivers/cpu.h"
#include "drivers/link.h"
#include "drivers/pic.h"
#include "drivers/timer.h"
#include "kernel/instruments/report.h"
#include "kernel/process.h"
#include "mm/allocation/tick.h"
#include "mm/disk_transfer.h"
#include "mm/observer.h"
#include "mm/swap.h"

/* Instructions of trap_entry.S that are counted, and are not the program's. */
#define BETWEEN_STAMPS 9
#define AFTER_ALARM    4

#define LONGEST_ALARM 1000000000 /* so that 32-bit stamps are enough */
#define TIME_TO_SET   200 /* instructions, at most: from deciding on an alarm to setting it */

uint32_t clock_entry_stamp, clock_exit_stamp;
uint32_t clock_alarm_stamp; /* when the alarm rings, if it is set */

static uint64_t now, busy, next_tick;
static uint64_t busy_at_tick;        /* what `busy` was at the latest tick */
static struct interval *wakings;     /* the times given to clock_wake_at */
static uint64_t next_waking = NEVER; /* the first of those */
static bool alarm_is_set, output_is_stale, beat_found_program;
static unsigned empty_stays; /* in user mode, in a row */

uint64_t clock_now(void)
{
    return now;
}

uint64_t clock_busy_time(void)
{
    return busy;
}

static ALWAYS_INLINE void charge(uint64_t nanoseconds, uint32_t instructions)
{
    busy += nanoseconds;
    pager_charge(current->space, nanoseconds, instructions);
}

static void on_beat(uint64_t nanoseconds)
{
    now += nanoseconds;
    if (beat_found_program)
        charge(nanoseconds, 0); /* a sample: whoever is running gets all the time since the last */
    beat_found_program = false;
}

static void on_heartbeat(void)
{
    disk_watchdog(&swap_disk, settings.disk_timeout * HEARTBEAT_HZ);
    output_is_stale = true;
}

void clock_init(void)
{
    next_tick = settings.tick_ms * NS_PER_MS;
    if (settings.virtual_clock)
        alarm_init();
    else
        metronome_start(on_beat);
    heartbeat_start(on_heartbeat);
}

void clock_leave_user(void)
{
    if (!settings.virtual_clock) {
        beat_found_program = current->frame->vector == IRQ_VECTOR + IRQ_PIT;
        return;
    }

    uint32_t instructions = clock_entry_stamp - clock_exit_stamp - BETWEEN_STAMPS;
    uint64_t nanoseconds = (uint64_t)instructions * settings.memory_ns;

    empty_stays = !instructions && current->frame->vector == ALARM_VECTOR ? empty_stays + 1 : 0;
    now += nanoseconds;
    charge(nanoseconds, instructions);
}

void clock_charge(uint32_t nanoseconds)
{
    now += nanoseconds;
    charge(nanoseconds, 0);
}

static inline uint64_t next_event(void)
{
    return MIN(MIN(next_tick, next_waking), transfers_next_end);
}

static __attribute__((noinline)) uint32_t set_alarm(uint64_t time_left, int32_t rings_in)
{
    uint32_t instructions = MIN((time_left - 1) / settings.memory_ns + 1, LONGEST_ALARM);

    if (alarm_is_set && rings_in < TIME_TO_SET)
        alarm_cancel();
    alarm_is_set = true;
    /* Should another version of QEMU ring a little sooner, the program must still move on. */
    return instructions + AFTER_ALARM + empty_stays / 4;
}

/* The alarm counts the kernel's instructions too, so it may ring early. That changes nothing, but
 * it is slow. Setting it is less slow. So it is left alone if it will ring in time, but not within
 * another trap or two like this one. */
uint32_t clock_enter_user(void)
{
    if (!settings.virtual_clock)
        return 0;

    uint64_t time_left = next_event() - now;
    uint32_t stamp = cpu_time_stamp(), this_trap = stamp - clock_entry_stamp;
    int32_t rings_in = clock_alarm_stamp - stamp;
    bool will_do = alarm_is_set && rings_in > 0 && (uint32_t)rings_in / 2 > this_trap &&
                   (uint64_t)rings_in * settings.memory_ns < time_left;

    return will_do ? 0 : set_alarm(time_left, rings_in);
}

void clock_alarm_rang(void)
{
    alarm_is_set = false;
    alarm_acknowledge();
}

void clock_keep_host_informed(void)
{
    static unsigned beats;

    if (output_is_stale) {
        output_is_stale = false;
        if (settings.progress && ++beats % (HEARTBEAT_HZ / 4) == 0)
            report_progress();
        link_flush();
    }
}

bool clock_is_behind(void)
{
    return next_tick <= now || next_waking <= now || transfers_next_end <= now;
}

/* In real time, a tick's own work may take longer than a tick. Some ticks are then left out. */
static void leave_time_to_run(void)
{
    cpu_take_interrupts();
    next_tick = MAX(next_tick, now + settings.tick_ms * NS_PER_MS / 2);
}

static void wake_first(void)
{
    struct process *process =
        INTERVAL_OWNER(interval_find(wakings, 0, NEVER, NULL), struct process, waking);

    clock_cancel_waking(process);
    unblock(process);
    timers_check(process);
}

bool clock_catch_up(void)
{
    bool ticked = false;

    clock_keep_host_informed();
    OBSERVE_TRAP(EVENT_TIME_PASSED);
    while (clock_is_behind()) {
        transfers_end_due(now);
        while (next_waking <= now)
            wake_first();
        if (next_tick <= now) {
            next_tick += settings.tick_ms * NS_PER_MS;
            busy_at_tick = busy;
            pager_tick(1);
            if (!settings.virtual_clock)
                leave_time_to_run();
            ticked = true;
        }
    }
    return ticked;
}

/* The first test is only a quick form of the last, and is usually enough. */
bool clock_may_wake_someone(void)
{
    return transfers_next_end != NEVER || next_waking != NEVER || load_any_suspended() ||
           !transfers_idle();
}

/* When all that can happen is that a sleep ends, the ticks until then are given in one piece. The
 * first tick with nobody running is an ordinary one: it may yet suspend a process. */
static void skip_quiet_ticks(void)
{
    uint64_t period = settings.tick_ms * NS_PER_MS;

    if (next_waking == NEVER || !transfers_idle() || load_any_suspended() ||
        next_waking <= next_tick || busy != busy_at_tick)
        return;

    uint64_t ticks = (next_waking - next_tick - 1) / period + 1;
    now = next_tick + (ticks - 1) * period;
    next_tick += ticks * period;
    pager_tick(ticks);
}

void clock_idle(void)
{
    if (settings.virtual_clock && clock_may_wake_someone()) {
        skip_quiet_ticks();
        now = MAX(now, next_event());
    } else if (!clock_is_behind()) {
        cpu_await_interrupt();
    }
    clock_catch_up();
}

void clock_wake_at(struct process *process, uint64_t time)
{
    if (time >= (process->waking.end ? process->waking.start : NEVER))
        return;
    clock_cancel_waking(process);
    interval_add(&wakings, &process->waking, time, time + 1);
    next_waking = MIN(next_waking, time);
}

void clock_cancel_waking(struct process *process)
{
    if (!process->waking.end)
        return;
    interval_remove(&wakings, &process->waking);
    process->waking.end = 0;
    next_waking = wakings ? interval_find(wakings, 0, NEVER, NULL)->start : NEVER;
}

bool clock_sleep(uint64_t end)
{
    while (now < end)
        if (!block_until(&current->waking, end))
            return false;
    return true;
}
