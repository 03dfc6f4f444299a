/* victims CASE: what a victim's owner does while another process waits for the victim's write.
 * Run these in 64 frames under fifo, with --set tick-ms=1000 so that a process keeps the CPU. */
#include "user/runtime/cases.h"

#define OWN_PAGES 8
#define WRITE_MS  8 /* as the virtual clock has it by default */

static uint64_t own_page_outs(void)
{
    return read_counters(COUNTERS_SELF).page_outs;
}

/* Returns, holding the CPU, just after the write of one of the caller's pages has begun. */
static void await_eviction(struct gate ready)
{
    uint64_t before = own_page_outs();

    gate_open(ready);
    while (own_page_outs() == before)
        syscall(SYS_SCHED_YIELD);
}

/* Reads fresh pages, which need no disk, until one has had a dirty victim. */
static void evict_one(void)
{
    while (read_counters(COUNTERS_SYSTEM).page_outs == 0)
        verify(map_pages(1), 0, 1, 0);
}

/* `owner` runs in a child, which has the only pages that can be dirty victims. */
static void evict_from(void owner(char *pages, struct gate ready))
{
    struct gate ready = gate_new();

    SPAWN(lock_self(), owner(map_stamped(OWN_PAGES), ready));
    lock_self();
    gate_wait(ready);
    evict_one();
    join(1);
}

static void compute_for(uint32_t milliseconds)
{
    uint64_t end = read_counters(COUNTERS_SELF).references + milliseconds * 5000;

    while (read_counters(COUNTERS_SELF).references < end)
        continue;
}

/* The write has ended, but the process that wants the frame has not run since. */
static void touch_too_late(char *pages, struct gate ready)
{
    await_eviction(ready);
    compute_for(2 * WRITE_MS);
    verify(pages, 0, OWN_PAGES, 1);
}

FAULTLINE_CASE(touched_too_late)
{
    evict_from(touch_too_late);
}

static void leave(char *pages, struct gate ready)
{
    await_eviction(ready);
}

/* With --fail-writes 1, the page is still dirty after its write, and is nobody's. */
FAULTLINE_CASE(abandoned)
{
    evict_from(leave);
}
