/* The interface between the pager and an observer, which watches and never changes paging.
 *
 * An observer is one file in mm/observe/ that ends with `OBSERVER(name) = {...};`. The build finds
 * it. While its setting is not 0, it hears of every event, in the order of the files' names.
 * To understand the pager, you can skip each line that starts with OBSERVE. */
#pragma once

#include "mm/support/hooks.h"

/* Each comment names the fields that are set. */
enum event_kind {
    EVENT_START,  /* there are no files or processes yet */
    EVENT_STOP,   /* all have ended, but the kernel still has `number` bytes for the last */
    EVENT_CAVEAT, /* a program does what no replay can: `number`, from lib/trace_format.h */

    EVENT_FAULT_BEGINS,  /* `fault` is legal */
    EVENT_FRAME_WANTED,  /* `fault` looks for a frame */
    EVENT_SWAP_FULL,     /* a victim needs a slot, and none is free */
    EVENT_KILL,          /* a process is to be killed, so that `fault` can have a frame */
    EVENT_VICTIM,        /* `frame` has been chosen, and is still in its pool */
    EVENT_RELEASED,      /* the same, but no policy chose it: its process is swapped out, say */
    EVENT_WRITE_BEGINS,  /* of `frame` to swap */
    EVENT_WRITE_ENDS,    /* of `frame` */
    EVENT_LOAD_BEGINS,   /* `fault` has a frame, and is about to read or zero its page */
    EVENT_MAPPED,        /* `page` of `space` has got a frame */
    EVENT_READ_ENDS,     /* of `frame`, which has no page if the read failed */
    EVENT_FAULT_ENDS,    /* `fault`, served or not */
    EVENT_LOAD_UNMARKED, /* R of `frame` has been cleared, for ref-on-load=0 */
    EVENT_STEPPED,       /* an instruction has ended */

    /* While references are watched. Each has `space` and `page`, and `number` is 1 for a write. */
    EVENT_REFERENCE,         /* the first page that an instruction asks for */
    EVENT_REFERENCE_FURTHER, /* another */
    EVENT_REFERENCE_AGAIN,   /* one that it had, as it restarts */
    EVENT_WATCH_CLOSED,      /* no more will be learnt about the references so far */
    EVENT_TLB_MISS,          /* with --tlb: the modelled TLB had no entry for the page */

    EVENT_FOUND_DIRTY, /* `page` of `space` */
    EVENT_FREED,       /* `page` of `space` */
    EVENT_MOVED,       /* `page` of `space`, to the address `number` */

    EVENT_OWN_TICK,  /* the own time of `space` has advanced; EVENT_TICKS follows */
    EVENT_TICKS,     /* `number` of them */
    EVENT_SUSPENDED, /* `space` */
    EVENT_RESUMED,   /* `space` */

    EVENT_REGION_ADDED, /* `region`, to `space`; it may then be joined to its neighbours */
    EVENT_FORKED,       /* the running process has a new child, whose pid is `number` */
    EVENT_EXECUTES,     /* it has a new program, which is about to be mapped */
    EVENT_EXITS,        /* it still has its pages, in `space` */

    EVENT_SIGNAL_COMES, /* to `space`, from a timer or another process: signal `number` */
    EVENT_HANDLER_ENDS, /* in `space` */

    /* These are so frequent that they come only while an observer `needs_traps`. */
    EVENT_PROGRAM_TRAPS,   /* the running process has left user mode */
    EVENT_FAULT_DECODED,   /* `fault` has what the CPU reported; `number` is the error code */
    EVENT_PRESENT,         /* `page` of `space` has been made present */
    EVENT_PROGRAM_RESUMES, /* the running process is about to go back to user mode */
    EVENT_TIME_PASSED,     /* what has fallen due meanwhile is about to be done */
};

struct event {
    enum event_kind kind;
    const struct space *space;
    vaddr_t page;
    uint64_t number;
    const struct frame *frame;
    struct fault *fault;
    const struct region *region;
};

struct observer {
    struct setting settings[1 + 1]; /* just one; with no name, it is another's that this follows */
    const char *group;              /* of the setting: see settings.h */
    bool needs_references, needs_working_sets, needs_traps;
    void (*observe)(const struct event *event); /* HOOK(function); it must not sleep */
    bool ignores_writes; /* it needs references, but no EVENT_FOUND_DIRTY to tell which wrote */
};

#define OBSERVER(name) const struct observer name##_observer

/* ---- For the core ---- */

extern const struct observer *const observers[]; /* all, and then NULL; the Makefile lists them */
extern bool observing;                           /* is any on? */
extern bool observing_traps;

void observers_start(void);
void observers_tell(const struct event *event);

#define OBSERVE(...)      (observing ? observers_tell(&(struct event){__VA_ARGS__}) : (void)0)
#define OBSERVE_TRAP(...) (observing_traps ? OBSERVE(__VA_ARGS__) : (void)0)
