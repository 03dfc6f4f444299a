/* Working sets (Denning, 1968): the pages that a process has used in the last `ws-window` ticks of
 * its own time, whether or not they are still in memory. */
#pragma once

#include "mm/frame.h"
#include "mm/support/settings.h"

#define WINDOW_TICKS 256 /* more than the longest window */

struct working_set {
    unsigned size;
    uint32_t last_used_at[WINDOW_TICKS]; /* how many of its pages, by tick modulo WINDOW_TICKS */
};

/* They cost a scan on every tick, so they are kept only if something reads them. */
static inline bool working_sets_kept(void)
{
    return settings.load_control || settings.allocation == ALLOCATION_WORKING_SET ||
           settings.working_sets_needed;
}

void working_set_note(struct space *space, vaddr_t page); /* it has been used */
void working_set_forget(struct space *space, vaddr_t page);
bool working_set_contains(const struct space *space, vaddr_t page);

/* Call at the end of each tick of the space's own time, once the pages used in it have been noted,
 * and before `now` advances. */
void working_set_tick(struct space *space);
