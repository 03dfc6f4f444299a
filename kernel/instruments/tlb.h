/* A model of a TLB, which the kernel and the simulator share. The CPU's own TLB does not say what
 * it holds, so this one is told of each reference, and of each page that leaves memory. It only
 * counts: the pager never asks it for a translation. */
#pragma once

#include "mm/support/settings.h"

enum tlb_outcome {
    TLB_HIT,
    TLB_MISS,
    TLB_MISS_AFTER_SWITCH, /* a change of process has just emptied it */
};

struct tlb_entry {
    uint64_t tag;   /* its page's process, and in the low 32 bits its name */
    uint64_t stamp; /* 0 if it is empty; of a set's entries, the least goes first */
};

extern struct tlb {
    struct tlb_entry *entries; /* the ways of set 0, then those of set 1, and so on */
    unsigned size;             /* 0 if there is no TLB */
    uint32_t process;          /* of the latest reference */
    struct tlb_entry *latest;  /* that reference's entry */
    uint64_t now, random, misses;
} tlb;

void tlb_start(void); /* empty, and with nothing counted; the settings must be finished */
void tlb_load(struct tlb_page page); /* into a free entry, without counting a miss */

/* Call once the page is in memory, so that any victim of its fault has lost its entry. */
enum tlb_outcome tlb_refer(struct tlb_page page);
void tlb_forget(struct tlb_page page);

static inline uint64_t tlb_tag(uint32_t process, uint32_t name)
{
    return (uint64_t)process << 32 | name;
}

/* A hit. A caller that keeps a page's latest entry, and sees its tag there, can skip the search. */
static inline enum tlb_outcome tlb_hit(struct tlb_entry *entry)
{
    if (settings.tlb_replace == TLB_LRU)
        entry->stamp = ++tlb.now;
    tlb.latest = entry;
    return TLB_HIT;
}
