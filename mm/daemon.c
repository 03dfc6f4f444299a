/* A clean victim goes on standby at once. Dirty ones are written in clusters, and follow. */
#include "mm/daemon.h"

#include "mm/counters.h"
#include "mm/evict.h"
#include "mm/mapping.h"
#include "mm/page_out.h"
#include "mm/shortage.h"
#include "mm/swap.h"
#include "mm/trace.h"

static unsigned being_freed; /* frames marked `freeing`; also the channel for awaiting one */

static struct frame *cluster[TRANSFER_PAGES];
static unsigned clustered;

static void write_cluster(void)
{
    swap_promise(0);
    page_out_start(cluster, clustered);
    clustered = 0;
}

/* The frame is LEAVING and hidden. */
static void release(struct frame *frame)
{
    if (!frame_dirty(frame)) {
        frame_stand_by(frame);
        return;
    }
    frame->freeing = true;
    being_freed++;
    if (!frame->writing)
        cluster[clustered++] = frame;
    swap_promise(clustered);
    if (clustered == settings.cluster)
        write_cluster();
}

static void stop_freeing(struct frame *frame)
{
    frame->freeing = false;
    being_freed--;
    wake_all(&being_freed);
}

void daemon_write_ended(struct frame *frame)
{
    if (!frame->freeing)
        return;
    stop_freeing(frame);
    if (!frame_dirty(frame) || !frame->mappings)
        frame_stand_by(frame);
    else
        pool_admit(frame); /* the write failed, or began before the page's last change */
}

void daemon_take_back(struct frame *frame, struct pool *pool)
{
    if (frame->freeing)
        stop_freeing(frame);
    frame_recall(frame, pool);
}

/* The daemon asks only when there is a victim to find. A search clears R bits, and with soft-bits=1
 * that hides pages. If it found nothing, it would run again after the next fault, and hide the page
 * that the fault had just granted: the instruction would never end. */
static struct frame *next_victim(void)
{
    struct pool *pool = share_most_over();

    return pool && !swap_is_full() && !instructions_hold_all(pool) ? victim_take(pool) : NULL;
}

void daemon_wake(void)
{
    if (frames_free() + being_freed >= settings.low_water)
        return;
    totals.daemon_wakeups++;
    while (frames_free() + being_freed < settings.high_water) {
        struct frame *victim = next_victim();

        if (!victim)
            break;
        release(victim);
    }
    write_cluster();
    shortage_may_be_over();
}

void daemon_await_frame(struct fault *fault)
{
    if (frames_free() > 0)
        return;
    daemon_wake();
    if (frames_free() == 0 && being_freed > 0)
        COUNT(fault, write_waits);
    while (frames_free() == 0 && being_freed > 0)
        sleep_on(&being_freed);
}

void daemon_release_range(struct space *space, vaddr_t start, vaddr_t end)
{
    watch_close(space);
    for_each_used_page (page, space, start, end) {
        struct frame *frame = page_in_use(space, page);

        if (frame && !frame->mappings->next && !frame->pool->for_string &&
            swap_has_room_for(frame)) {
            pool_withdraw(frame);
            frame_hide(frame);
            release(frame);
        }
    }
    write_cluster();
    shortage_may_be_over();
}

void daemon_evict_range(struct space *space, vaddr_t start, vaddr_t end)
{
    trace_caveat(CAVEAT_PAGEOUT);
    daemon_release_range(space, start, end);
    for_each_used_page (page, space, start, end) {
        struct frame *frame;

        while ((frame = pte_frame(pte_get(space, page))) && frame->freeing)
            sleep_on(frame);
        if (frame && frame->state == FRAME_STANDBY) {
            mappings_evict(frame);
            frame_free_if_unused(frame);
        }
    }
}
