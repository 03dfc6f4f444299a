/* An address space: all that the pager knows about one process. */
#pragma once

#include "lib/faultline.h"
#include "mm/instruction.h"
#include "mm/load_control.h"
#include "mm/page_table.h"
#include "mm/pool.h"
#include "mm/read_ahead.h"
#include "mm/region.h"
#include "mm/settings.h"
#include "mm/share.h"
#include "mm/watch.h"
#include "mm/working_set.h"
#include "mm/zero_ahead.h"

struct space {
    int pid;
    bool doomed; /* its process has been killed, and will exit as soon as it runs */
    struct space *next;

    /* Changed by its own process alone, so these hold still while that sleeps. */
    struct region *regions; /* the root of their tree */
    vaddr_t heap_start, heap_end;
    struct pool *pool;     /* where its pages are loaded: the global pool, or one of its own */
    struct string *string; /* the reference string that it is replaying, if any */

    /* Any process that evicts a page changes these. */
    pte_t *directory;
    unsigned resident, swapped; /* entries of each kind */
    struct counters counters;

    /* Its virtual time passes only while it runs. */
    uint64_t time_ns;
    uint32_t now; /* in ticks */

    /* Each belongs to the file of that name. */
    struct instruction instruction;
    struct watch watch;
    struct read_ahead read_ahead;
    struct zero_ahead zero_ahead;
    struct working_set working_set;
    struct share share;
    struct load_control load_control;
};

extern struct space *spaces;       /* all of them; load control favours those that come first */
extern struct space *active_space; /* the one that the MMU is using, or NULL */

#define for_each_space(each) for (struct space *each = spaces; (each); (each) = (each)->next)

static inline pte_t *pte_find(const struct space *space, vaddr_t page)
{
    return directory_walk(space->directory, page);
}

static inline pte_t pte_get(const struct space *space, vaddr_t page)
{
    pte_t *pte = pte_find(space, page);

    return pte ? *pte : 0;
}

/* These two return NULL if memory is short. A copy shares every page until one side writes. */
struct space *space_create(int pid);
struct space *space_copy(struct space *parent, int pid);

void space_clear(struct space *space); /* unmaps everything */
void space_destroy(struct space *space);
void space_activate(struct space *space);
void space_move_to_end(struct space *space); /* of `spaces` */

/* Frees the pages in a range. Its regions stay, so the pages start afresh if touched again. */
void space_discard(struct space *space, vaddr_t start, vaddr_t end);

struct page_count {
    unsigned resident, swapped;
};

struct page_count space_count_pages(const struct space *space, vaddr_t start, vaddr_t end);

/* The pool into which a page is loaded, and the name that policies and traces know it by. */
struct pool *space_pool(const struct space *space, vaddr_t page);
page_id_t space_page_id(const struct space *space, vaddr_t page);
