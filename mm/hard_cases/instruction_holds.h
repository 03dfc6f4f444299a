/* Forward progress. One instruction can need six pages, and faults for them one at a time. If each
 * fault evicted the page that the one before had loaded, it would never finish. So an instruction
 * holds the pages loaded for it until it is done, and no policy can take those. */
#pragma once

#include "mm/frame.h"
#include "mm/support/settings.h"

struct fault;

/* A fault with the same registers as the one before is the same instruction, asking for more. */
struct registers {
    uint32_t eip, esp, eax, ebx, ecx, edx, esi, edi, ebp;
};

static inline bool registers_equal(const struct registers *a, const struct registers *b)
{
    return a->eip == b->eip && a->esp == b->esp && a->eax == b->eax && a->ebx == b->ebx &&
           a->ecx == b->ecx && a->edx == b->edx && a->esi == b->esi && a->edi == b->edi &&
           a->ebp == b->ebp;
}

struct instruction {
    struct registers registers;
    uint64_t ticket; /* lower if it began earlier; 0 once it is done */
    vaddr_t held[INSTRUCTION_PAGES];
    unsigned holds;
};

void instruction_begin(const struct fault *fault);   /* or continue */
void instruction_hold(struct fault *fault);          /* starts to hold the faulting page */
bool instruction_holds(const struct frame *frame);   /* does that of any process hold this page? */
bool instructions_hold_all(const struct pool *pool); /* so that it has no victim to give */
bool instruction_let_go(struct space *space);        /* false if it held nothing */

/* The same as instruction_holds, for a page that a policy has named. It counts as an override. */
bool instruction_overrides(const struct frame *victim);

/* Call when the process is known to have got past the instruction of its latest fault. */
void instruction_done(struct space *space);

/* The same, called right after that instruction, as `needs_step` asked. */
void instruction_stepped(struct space *space);
