/* A mechanism and an observer that name each header and call that a release has offered them. */
#include "drivers/link.h"
#include "lib/compress.h"
#include "mm/counters.h"
#include "mm/frame.h"
#include "mm/frame_obtain.h"
#include "mm/frame_shares.h"
#include "mm/instruction_holds.h"
#include "mm/kmem.h"
#include "mm/mapping.h"
#include "mm/mechanism.h"
#include "mm/merge.h"
#include "mm/observer.h"
#include "mm/page_in_ahead.h"
#include "mm/policy.h"
#include "mm/settings.h"
#include "mm/space.h"
#include "mm/standby.h"
#include "mm/swap.h"
#include "mm/working_set.h"

/* Names that the core uses, but that must stay free for a mechanism. */
struct place {
    enum {
        NOWHERE,
        IN_FRAME,
        IN_SLOT,
        LOST
    } evict;
};

static uint32_t never, counting;
static uint64_t loads;

static void evict(struct pool *pool)
{
    standby_release(victim_take(pool));
    standby_flush();
}

/* It is built and linked, but never run. */
static unsigned page_in(struct fault *fault, struct frame **frames, unsigned count)
{
    struct frame *frame = page_in_use(fault->space, fault->page), *spare = frame_set_aside();
    void *bytes = kmem_allocate(swap_slots());

    if (frame_referenced(frame) && frame_dirty(&frame_table[settings.frames - 1]))
        frame_clear_referenced(frame);
    if (!instruction_holds(frame) && working_set_contains(fault->space, fault->page))
        frame_schedule_write(frame);
    evict(fault->pool);
    standby_release_range(fault->space, 0, PAGE_SIZE);
    page_in_start(frames, page_in_ahead(fault, 0, pte_slot(pte_get(fault->space, 0)), frames, 1));
    frame = frame_take_free(fault->pool);
    mapping_add(fault->space, 0, frame);
    pool_admit(frame);
    page_offer(fault->space, 0, fault->region);
    frames_merge(spare, frame);
    page_compress(frame_bytes(frame), bytes, PAGE_SIZE);
    page_expand(bytes, frame_bytes(frame));
    page_zero(bytes);
    COUNT(fault, read_ahead);
    return count;
}

static void observe(const struct event *event)
{
    loads += event->kind == EVENT_LOAD_BEGINS;
    if (event->kind == EVENT_STOP)
        notify("%llu loads", (unsigned long long)loads);
}

MECHANISM(offered) = {
    .settings = {{"never", &never, 0, 0, "stays off"}},
    .extend_read = HOOK(page_in),
};

OBSERVER(offered) = {
    .settings = {{"count-loads", &counting, 0, 1, "1 counts the pages that are loaded"}},
    .group = "program",
    .observe = HOOK(observe),
};
