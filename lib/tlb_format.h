/* What the kernel and the host's programs must agree on about a modelled TLB. */
#pragma once

#include "lib/base.h"

#define TLB_MOST_ENTRIES 4096
#define TLB_NO_PROCESS   UINT32_MAX /* a trace does not say who used a shared page */

struct tlb_shape {
    uint32_t sets, ways; /* 0 if there is no TLB */
};

/* For a reference string, the kernel is given a file of these: one for each of the string's pages,
 * and then one for each page that the TLB holds at first, from the least recently used on. */
struct tlb_page {
    uint64_t number; /* in its own address space; this chooses the set */
    uint32_t name;   /* no other page of its process has it */
    uint32_t process;
};

/* Dividing is slow, and the sets are nearly always a power of two. */
static inline uint32_t tlb_set_of(struct tlb_shape shape, uint64_t number)
{
    return shape.sets & (shape.sets - 1) ? number % shape.sets : number & (shape.sets - 1);
}

static inline uint32_t tlb_take_count(const char **text)
{
    uint32_t count = 0;

    for (; **text >= '0' && **text <= '9'; ++*text)
        count = MIN(10 * count + (**text - '0'), TLB_MOST_ENTRIES + 1);
    return count;
}

/* Reads ENTRIES or ENTRIES:WAYS. Returns NULL, or else what is wrong with it. */
static inline const char *tlb_shape_read(const char *text, struct tlb_shape *shape)
{
    uint32_t entries = tlb_take_count(&text), ways = entries;

    if (*text == ':') {
        text++;
        ways = tlb_take_count(&text);
    }
    if (*text || !entries || !ways || entries > TLB_MOST_ENTRIES)
        return "needs from 1 to 4096 entries, such as 16, or 16:4 for sets of 4 ways";
    if (entries % ways != 0)
        return "needs a number of entries that is a multiple of the ways";
    *shape = (struct tlb_shape){entries / ways, ways};
    return NULL;
}
