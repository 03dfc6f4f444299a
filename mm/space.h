/* An address space: all that the pager knows about one process. An object has one too, for its
 * page table alone, which is not among `spaces`. */
#pragma once

#include "lib/faultline.h"
#include "mm/allocation/frame_shares.h"
#include "mm/allocation/load_control.h"
#include "mm/allocation/working_set.h"
#include "mm/hard_cases/instruction_holds.h"
#include "mm/region.h"
#include "mm/watch/reference_watch.h"

struct space {
    int pid;
    bool doomed; /* its process has been killed, and will exit as soon as it runs */
    struct space *next;
    struct object *object; /* if it is an object's; its pid is then negative */

    /* Changed by its own process alone, so these hold still while that sleeps. */
    struct range *regions; /* the root of their tree */
    vaddr_t heap_start, heap_end;
    unsigned most_mapped; /* pages */
    struct pool *pool;    /* where its pages are loaded: the global pool, or one of its own */
    struct isolated_range *isolated; /* usually NULL */

    /* Any process that evicts a page changes these. */
    pte_t *directory;
    unsigned resident, swapped; /* entries of each kind */
    unsigned most_resident;
    struct counters counters;

    /* Its virtual time passes only while it runs. */
    uint64_t time_ns;
    uint32_t now; /* in ticks */

    /* Each belongs to the header that defines it. A plain fault needs only the first. */
    struct instruction instruction;
    struct watch watch;
    struct working_set working_set;
    struct share share;
    struct load_control load_control;
    _Alignas(uint64_t) char mechanism_states[]; /* and then the watch's open pages */
};

#define SPACE_BYTES (sizeof(struct space) + mechanism_space_bytes + WATCH_BYTES)

/* Pages that have an isolated pool, a clock and counters of their own, so that nothing else can
 * disturb their numbers. That is how a reference string gets exactly three frames, while the
 * program that replays it lives elsewhere. */
struct isolated_range {
    vaddr_t start, end;
    struct pool *pool;
    uint32_t now;
    struct counters counters;
};

extern struct space *spaces;       /* all of them; load control favours those that come first */
extern struct space *active_space; /* the one that the MMU is using, or NULL */

extern bool objects_are_written; /* has any been writable? */
extern uint32_t objects_now;     /* their time, in ticks: it passes while any process runs */

#define for_each_space(each) for (struct space *each = spaces; (each); (each) = (each)->next)

void spaces_append(struct space *space);
void spaces_remove(struct space *space);
void space_move_to_end(struct space *space); /* of `spaces` */

static inline bool page_is_isolated(const struct space *space, vaddr_t page)
{
    return space->isolated && page >= space->isolated->start && page < space->isolated->end;
}

/* Does its page stay when no process maps it? */
static inline bool frame_is_kept_by_object(const struct frame *frame)
{
    return frame->home && frame->home->space->object->writable;
}

struct page_count {
    unsigned resident, swapped;
};

struct page_count space_count_pages(const struct space *space, vaddr_t start, vaddr_t end);

/* The pool into which a page is loaded. */
static inline struct pool *space_pool(const struct space *space, vaddr_t page)
{
    return page_is_isolated(space, page) ? space->isolated->pool : space->pool;
}

/* The name that policies know a page by. A shared page has its object's name for it, which is
 * OBJECT_PAGE_IDS or more. */
#define OBJECT_PAGE_IDS ((page_id_t)1 << 44)
page_id_t space_page_id(const struct space *space, vaddr_t page);
