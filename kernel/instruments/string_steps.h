/* The record of a reference string's run, from which tools/explain/ makes the tables. The
 * kernel and the simulator share this code, so they tell the same story in the same words.
 *
 * Each line is a keyword and its fields, with tabs between. A VALUE is -1 for NEVER.
 *
 *   start                             the starting state is in place, if there is one
 *   tie     RULE                      what will decide between equal pages; empty for chance
 *   tied    PAGE                      each of those pages, of which there may be just one
 *   victim  PAGE R M VALUE REASON     the victim of the next step, as it was when chosen
 *   lookup  OUTCOME                   what the next step found in the TLB, as tlb.h numbers it
 *   step    PAGE WRITE FAULT WRITES   a reference, and how many pages it sent to the disk
 *   tick
 *   free    PAGE                      the traced program gave the page back
 *   final                             the string is over
 *   frame   NUMBER PAGE R M VALUE NOTE    after start and each step, and final: each frame in use,
 *   hand    NUMBER                        and then the hand, if the policy shows one
 *   cached  ENTRY PAGE STAMP              and each entry of the TLB that is in use
 *   count   NAME NUMBER               a total
 *
 * These come from the kernel alone.
 *
 *   walk    CR3 PDE                   after a reference: the directory, and its entry for the page
 *   entry   PAGE ADDRESS PTE SLOT     after start and each step: each page-table entry that is not
 *                                     0, and the page's swap slot, or 0
 *
 * Only final, what follows it, and the totals are written unless `steps_wanted`. */
#pragma once

#include "drivers/link.h"
#include "kernel/instruments/tlb.h"
#include "mm/pool.h"

extern uint32_t steps_wanted;

void steps_listen(struct pool *pool); /* for its ties */
void steps_start(const struct pool *pool);
void steps_victim(const struct frame *victim);
void steps_look_up(enum tlb_outcome outcome);
void steps_reference(const struct pool *pool, page_id_t page, bool write, bool fault,
                     unsigned writes);
void steps_tick(const struct pool *pool);
void steps_free(const struct pool *pool, page_id_t page);
void steps_final(const struct pool *pool);
void steps_count(const char *name, uint64_t count);

/* The kernel and the simulator each supply this, and result_print. */
page_id_t steps_page_of(const struct frame *frame); /* numbered as in lib/faultline.h */
