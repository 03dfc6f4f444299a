/* The simulator's pager: what the kernel does for a reference string, less the page tables and the
 * waiting. Pages are numbered as the reader numbers them. */
#pragma once

#include "mm/pool.h"
#include "tools/sim/recording.h"

extern struct pager {
    struct pool *pool;
    struct recording future; /* for a policy that needs it */
    uint64_t references, faults, replacements, page_outs;
    uint64_t pages_held; /* with a window: the sum of the working set's sizes */

    /* Set this to say when each part of a fault happens, with the last three functions below.
     * Otherwise a fault, and every write that the policy schedules, takes no time. */
    bool timed;

    /* Set this to name pages as the kernel names a program's, by their addresses. Otherwise they
     * are named as it names a string's. A timed pager always does so. */
    bool by_address;

    /* Has the policy depended on time, or on a page's name? Only a timed pager has the kernel's
     * time. */
    bool asked_time, asked_page;
} pager;

void pager_init(void); /* the settings must be finished */
void pager_start_from(const struct start *state);
void pager_take_steps(const step_t *steps, size_t count); /* which have no details */

void pager_make_room(void); /* for the pages read so far: call it before any of those that follow */
struct frame *pager_frame_of(uint32_t page);     /* NULL if it is absent */
bool pager_reference(uint32_t page, bool write); /* returns whether it was a fault */
void pager_tick(bool own_time_passes);
void pager_free(uint32_t page);
void pager_forget_translation(uint32_t page); /* in the TLB, if there is one */

/* Finds a frame for an absent page, which is then ARRIVING. The page's reference must be the next.
 * The latest `holds` pages that it fetched must stay. If no page can go, it does nothing. */
void pager_fetch(uint32_t page, unsigned holds);
void pager_end_write(struct frame *frame);
void pager_stop_timing(void); /* finishes whatever is under way */
