/* Seeing every reference, for policies such as LRU and for observers. The MMU reports only faults,
 * so all pages are kept hidden but a few, which are open.
 *
 * Usually the open pages are those that the latest faulting instruction needs. An unbroken run of
 * instructions within those pages counts as one reference to each.
 *
 * With watch=N they are the N most recently used, so far fewer touches fault. Their accessed bits
 * tell which were used between two faults, but not in what order or how often. */
#pragma once

#include "mm/hard_cases/instruction_holds.h"

struct open_page {
    vaddr_t page;
    const pte_t *pte;
    uint32_t last_use; /* for watch=N: what `uses` was then */
};

struct watch {
    struct registers registers; /* of the latest instruction for which pages were opened */
    struct open_page *open;     /* WATCH_BYTES of them */
    unsigned count;
    uint32_t uses;
};

#define WATCH_BYTES ((settings.watch + INSTRUCTION_PAGES + 2) * sizeof(struct open_page))

/* Call as a fault begins. If the page is only hidden, this may serve it, and then returns true. */
bool watch_begin_fault(struct fault *fault);
void watch_note(const struct fault *fault); /* which has just been served in the usual way */

void watch_collect(struct space *space); /* tells what the open pages' bits show so far */
void watch_close(struct space *space);   /* and hides them again */
void watch_leave(struct space *space);   /* another process is about to run */
