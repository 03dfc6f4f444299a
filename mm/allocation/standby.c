/* A clean page goes on standby at once. Dirty ones are written in clusters, and follow. */
#include "mm/allocation/standby.h"

#include "mm/allocation/cluster.h"
#include "mm/hard_cases/waiting_line.h"
#include "mm/mapping.h"
#include "mm/observer.h"
#include "mm/support/counters.h"
#include "mm/swap.h"

static struct frame *cluster[TRANSFER_PAGES];
static unsigned clustered;

static void write_cluster(void)
{
    swap_promise(0);
    cluster_write(cluster, clustered);
    clustered = 0;
}

void standby_release(struct frame *victim)
{
    frame_stand_by(victim);
    if (victim->freeing && !victim->writing) {
        cluster[clustered++] = victim;
        swap_promise(clustered);
    }
    if (clustered == settings.cluster)
        write_cluster();
}

void standby_flush(void)
{
    write_cluster();
    line_wake();
}

unsigned standby_release_range(struct space *space, vaddr_t start, vaddr_t end)
{
    unsigned count = 0;

    for_each_used_page (page, space, start, end) {
        struct frame *frame = page_in_use(space, page);

        if (frame && frame_has_one_mapper(frame) && !frame->pool->isolated &&
            !instruction_holds(frame) && swap_has_room_for(frame)) {
            OBSERVE(EVENT_RELEASED, .frame = frame);
            pool_withdraw(frame, AS_VICTIM);
            frame_hide(frame);
            standby_release(frame);
            count++;
        }
    }
    standby_flush();
    return count;
}

void standby_evict_range(struct space *space, vaddr_t start, vaddr_t end)
{
    watch_close(space);
    standby_release_range(space, start, end);
    for_each_used_page (page, space, start, end) {
        struct frame *frame;

        while ((frame = pte_frame(pte_get(space, page))) && frame->freeing)
            sleep_on(frame);
        if (frame && frame->state == FRAME_STANDBY) {
            frame_vacate(frame);
            frame_free_if_unused(frame);
        }
    }
}

bool standby_reclaim(struct fault *fault, struct frame *frame)
{
    if (frame->state == FRAME_ARRIVING || frame->claimed) {
        sleep_on(frame);
        return false;
    }
    COUNT(fault, reclaims);
    instruction_hold(fault);
    frame_recall(frame, fault->pool);
    return true;
}

void standby_await_frame(const struct fault *fault)
{
    CALL_HOOKS(frames_short);
    if (frames_being_freed > 0 && frames_free() == 0)
        COUNT(fault, write_waits);
    while (frames_being_freed > 0 && frames_free() == 0)
        sleep_on(&frames_being_freed);
}
