/* Drop-behind: a long scan will not come back soon, so it frees its own pages as it leaves them,
 * and evicts nobody else's. */
#include "mm/fault.h"
#include "mm/mechanism.h"
#include "mm/standby.h"

static uint32_t distance;
static uint64_t dropped;

struct scan {
    vaddr_t next;    /* where the process will fault next, if it goes on in order */
    unsigned length; /* of the scan so far, in pages */
};

static void after_fault(const struct fault *fault)
{
    struct scan *scan = SPACE_STATE(drop_behind, fault->space);

    if (fault->page == scan->next)
        scan->length++;
    else if (pte_frame(fault->entry_before))
        return; /* a soft fault somewhere else does not end the scan */
    else
        scan->length = 0;
    scan->next = fault->page + PAGE_SIZE;

    if (scan->length >= distance) {
        vaddr_t old = fault->page - distance * PAGE_SIZE;

        dropped += standby_release_range(fault->space, old, old + PAGE_SIZE);
    }
}

MECHANISM(drop_behind) = {
    .settings = {{"drop-behind", &distance, 0, 1024, "pages that a scan keeps behind it"}},
    .counters = {{"dropped_behind", &dropped, "pages were freed behind a scan"}},
    .space_state_size = sizeof(struct scan),
    .after_fault = HOOK(after_fault),
};
