/* A page can be only in one set of entries, and a look-up searches that set. */
#include "kernel/instruments/tlb.h"

#include "lib/random.h"
#include "mm/pool.h"
#include "mm/support/kmem.h"

#define EMPTY ((struct tlb_entry){UINT64_MAX, 0}) /* no page has that tag */

struct tlb tlb;

static void empty(void)
{
    for (unsigned i = 0; i < tlb.size; i++)
        tlb.entries[i] = EMPTY;
}

void tlb_start(void)
{
    unsigned size = settings.tlb.sets * settings.tlb.ways;

    if (size && !tlb.entries && !(tlb.entries = kmem_allocate(size * sizeof *tlb.entries)))
        panic("there is no memory for a TLB of %u entries", size);
    tlb = (struct tlb){tlb.entries, size, TLB_NO_PROCESS, .random = settings.seed};
    empty();
}

static struct tlb_entry *set_of(struct tlb_page page)
{
    return tlb.entries + (size_t)tlb_set_of(settings.tlb, page.number) * settings.tlb.ways;
}

/* Like the hardware, it compares every way. That is quicker than a branch that is hard to guess. */
static struct tlb_entry *find(struct tlb_entry *set, struct tlb_page page)
{
    struct tlb_entry *found = NULL;

    for (struct tlb_entry *entry = set; entry < set + settings.tlb.ways; entry++)
        found = entry->tag == tlb_tag(page.process, page.name) ? entry : found;
    return found;
}

/* Gives the page an empty entry of its set; or else the oldest, or one that is chosen at random. */
static void fill(struct tlb_entry *set, struct tlb_page page)
{
    struct tlb_entry *victim = set;

    for (struct tlb_entry *entry = set; entry < set + settings.tlb.ways; entry++)
        victim = entry->stamp < victim->stamp ? entry : victim;
    if (victim->stamp && settings.tlb_replace == TLB_RANDOM)
        victim = set + random_below(&tlb.random, settings.tlb.ways);
    *victim = (struct tlb_entry){tlb_tag(page.process, page.name), ++tlb.now};
    tlb.latest = victim;
}

void tlb_load(struct tlb_page page)
{
    tlb.process = page.process;
    fill(set_of(page), page);
}

/* Entries that do not name their process would give the next one the wrong frames. */
static bool must_empty_for(uint32_t process)
{
    bool is_first = tlb.process == TLB_NO_PROCESS;

    if (process == tlb.process || process == TLB_NO_PROCESS)
        return false;
    tlb.process = process;
    return !is_first && !settings.tlb_tags;
}

enum tlb_outcome tlb_refer(struct tlb_page page)
{
    bool switched = must_empty_for(page.process);

    if (switched)
        empty();

    struct tlb_entry *set = set_of(page), *entry = find(set, page);
    if (entry)
        return tlb_hit(entry);
    tlb.misses++;
    fill(set, page);
    return switched ? TLB_MISS_AFTER_SWITCH : TLB_MISS;
}

void tlb_forget(struct tlb_page page)
{
    struct tlb_entry *entry = find(set_of(page), page);

    if (entry)
        *entry = EMPTY;
}
