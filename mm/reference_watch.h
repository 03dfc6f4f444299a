/* Seeing every reference, for policies such as LRU and for observers. The MMU reports only faults,
 * so all pages are kept hidden but those that the latest faulting instruction needs. An unbroken
 * run of instructions within those pages counts as one reference to each. */
#pragma once

#include "mm/instruction_holds.h"

struct watch {
    struct registers registers; /* of the instruction for which the pages are open */
    vaddr_t open[INSTRUCTION_PAGES];
    unsigned count;
};

static inline bool watching(void)
{
    return policy.on_reference || settings.references_needed;
}

void watch_note(const struct fault *fault);     /* which has just been served */
void watch_close(struct space *space);          /* hides its open pages again */
void watch_collect_writes(struct space *space); /* so that observers learn which were written */
