/* Page replacement. Start reading at evict. */
#include "mm/evict.h"

#include "mm/counters.h"
#include "mm/daemon.h"
#include "mm/events.h"
#include "mm/mapping.h"
#include "mm/page_out.h"
#include "mm/shortage.h"
#include "mm/steps.h"
#include "mm/swap.h"
#include "mm/trace.h"

/* No policy can take a page that an unfinished instruction is holding. Each time that one
 * tries counts as an override. */
static bool must_stay(const struct frame *frame)
{
    bool held = instruction_holds(frame);

    if (held)
        COUNT(frame->mappings, overrides);
    return held;
}

/* The victim is chosen and still resident: gdb's break-evict stops here. */
static void victim_chosen(struct frame *victim)
{
    COUNT(victim->mappings, replacements);
    event_report("evict", victim->mappings->space, victim->mappings->page);
    if (victim->pool->for_string)
        steps_victim(victim);
}

struct frame *victim_take(struct pool *pool)
{
    struct frame *victim = pool_choose(pool, must_stay);

    if (victim && !swap_has_room_for(victim) && !shortage_recover_slot())
        victim = NULL;
    if (!victim && swap_is_full())
        victim = shortage_find_victim(pool);
    if (victim) {
        victim_chosen(victim);
        pool_withdraw(victim);
        frame_hide(victim); /* from here on, nobody can change the page */
    }
    return victim;
}

/* Returns the victim's frame with no page in it, or NULL if no page can go. May sleep. */
static struct frame *evict(struct fault *fault, struct pool *pool)
{
    for (struct frame *victim; (victim = victim_take(pool));) {
        /* While we sleep, the page's owners may fault on it and wait, or exit and take their pool
         * with them. The claim keeps the frame for us. */
        victim->claimed = true;
        bool clean = !frame_dirty(victim) || page_out(fault, victim);
        victim->claimed = false;
        wake_all(victim);

        if (clean || !victim->mappings) {
            frame_vacate(victim);
            return victim;
        }
        pool = victim->pool;
        pool_admit(victim); /* the disk would not take the page, so it stays */
    }
    return NULL;
}

struct frame *frame_obtain_if_easy(struct fault *fault)
{
    struct pool *pool = fault->pool;

    trace_fetch(fault->space, fault->page);
    if (!pool->for_string)
        daemon_await_frame(fault);
    if (share_may_grow(pool) && frames_free() > 0)
        return frame_take_free(pool);

    struct frame *frame = evict(fault, share_donor(pool));
    if (frame) {
        frame_move(frame, pool);
        frame->state = FRAME_ARRIVING;
    }
    return frame;
}

struct frame *frame_obtain(struct fault *fault)
{
    struct frame *frame = shortage_exists() ? NULL : frame_obtain_if_easy(fault);

    return frame ? frame : shortage_await_frame(fault);
}
