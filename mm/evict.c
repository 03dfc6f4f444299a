/* Takes a victim from the policy, writes it if it is dirty, and empties its frame. */
#include "mm/evict.h"

#include "mm/hard_cases/shortage.h"
#include "mm/mapping.h"
#include "mm/observer.h"
#include "mm/page_out.h"
#include "mm/support/counters.h"
#include "mm/swap.h"

/* The victim is chosen and still resident: gdb's break-evict stops here. */
static void victim_chosen(struct frame *victim)
{
    COUNT(victim->mappings, replacements);
    OBSERVE(EVENT_VICTIM, .frame = victim);
}

struct frame *victim_take(struct pool *pool)
{
    struct frame *victim = pool_nominate(pool);

    if (victim && instruction_holds(victim)) /* an unfinished instruction needs it: ask again */
        victim = pool_pass_over(victim, instruction_overrides);
    pool->fault = NULL;
    if (swap_is_full())
        victim = shortage_find_victim(pool, victim);
    if (victim) {
        victim_chosen(victim);
        pool_withdraw(victim, AS_VICTIM);
        frame_hide(victim); /* from here on, nobody can change the page */
    }
    return victim;
}

struct frame *evict(struct fault *fault, struct pool *pool)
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
        pool = victim->pool; /* ours may have gone while we slept */
        pool_admit(victim);  /* the disk would not take the page, so it stays */
    }
    return NULL;
}
