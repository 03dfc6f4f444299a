/* Faultline's own system calls, and the files that the faultline command prepares for a run.
 * Calls are made as Linux's are (lib/linux.h), with numbers outside its range. */
#pragma once

#include "lib/base.h"

enum faultline_call {
    /* (struct counters *, size, whose): copies out at most `size` bytes of counters. */
    SYS_COUNTERS = 0x1000,
    /* (view, pid, buffer, size): describes the kernel's state as text. Returns its length. */
    SYS_INSPECT,
    /* (pages, frames): maps a region for a reference string's pages, with a pool of exactly
     * `frames` frames. Returns its address. A process can have one. */
    SYS_STRING_BEGIN,
    /* (record): ends a reference or a free that the caller has just made, or makes a tick. */
    SYS_STRING_STEP,
    /* (): reports the string's final state and totals to the faultline command. */
    SYS_STRING_END,
};

enum whose_counters {
    COUNTERS_SELF,
    COUNTERS_SYSTEM,
    COUNTERS_STRING,   /* the caller's reference string alone */
    COUNTERS_CHILDREN, /* those waited for: just faults, zero_fills, page_ins and page_outs */
};

enum view {
    VIEW_PROCESSES,
    VIEW_COUNTERS,
    VIEW_FRAMES,
    VIEW_REGIONS, /* of process `pid`; 0 is the caller */
    VIEW_FILES,
    VIEW_TABLES,   /* of process `pid` too: CR3, and each entry that is not 0 */
    VIEW_ACTIVITY, /* no text, but the struct below */
};

struct activity {
    uint64_t time_ns, busy_ns, faults, page_ins, page_outs; /* since boot */
    uint32_t ready, paging, suspended;                      /* processes, but for the caller */
    uint32_t free_frames;
};

/* Programs are compiled against this order: add to the end only. */
#define EACH_COUNTER(X)                                                                            \
    X(references)        /* user instructions; for a string, its references */                     \
    X(faults)            /* faults that had to bring in or zero a page */                          \
    X(zero_fills)        /* those that zeroed one */                                               \
    X(page_ins)          /* pages read, from swap or from a file */                                \
    X(page_outs)         /* pages written to swap */                                               \
    X(replacements)      /* victims evicted */                                                     \
    X(soft_faults)       /* faults on a page that was in memory already */                         \
    X(cow_copies)        /* those that copied a shared page */                                     \
    X(reclaims)          /* those that took a freed page back before its frame was reused */       \
    X(overrides)         /* times that the policy's victim could not be taken */                   \
    X(write_waits)       /* faults that waited for a page to be written */                         \
    X(disk_reads)        /* read requests */                                                       \
    X(disk_writes)       /* write requests */                                                      \
    X(disk_errors)       /* requests that failed */                                                \
    X(read_ahead)        /* pages read on a guess, */                                              \
    X(read_ahead_used)   /* then found touched, */                                                 \
    X(read_ahead_wasted) /* or given up untouched */                                               \
    X(prepaged)          /* pages read for a process as it resumed */                              \
    X(suspensions)       /* times that a process was swapped out whole */                          \
    X(daemon_wakeups)    /* times that the page daemon went to work */                             \
    X(zeroed_ahead)      /* pages zeroed and mapped before they were touched */                    \
    X(shared_page_ins)   /* those of page_ins that were of a file or shared memory, from swap */   \
    X(shared_page_outs)  /* those of page_outs that were */

struct counters {
#define FIELD(name) uint64_t name;
    EACH_COUNTER(FIELD)
#undef FIELD
};

/* A prepared reference string is a file of little-endian 32-bit words: the number of distinct
 * pages, then one record for each step. Pages are numbered from 0 as they first appear. */
enum step_kind {
    STEP_READ,
    STEP_WRITE,
    STEP_TICK,
    STEP_FREE,
};

#define STEP_RECORD(page, kind) (4 * (uint32_t)(page) + (kind))
#define STEP_PAGE(record)       ((record) / 4)
#define STEP_KIND(record)       ((enum step_kind)((record) % 4))

#define STRING_MOST_PAGES  262144
#define STRING_MOST_FRAMES 131072

/* What is in memory before a string's first reference is a file too. Frames are numbered as the
 * pool numbers them, and times are in ticks. */
#define NO_PAGE UINT32_MAX

struct start_frame {
    uint32_t number;
    uint32_t page; /* NO_PAGE if the frame is free */
    uint32_t loaded, last_use, count, referenced, dirty;
    uint32_t used; /* `used` of entry i says which entry comes i-th in the order of last use */
};

struct start {
    uint32_t window; /* if not 0, just the pages of so many references stay; times count those */
    uint32_t hand, now, has_counts;
    uint32_t pages, length;
    struct start_frame frames[]; /* `pages` in the order of loading, then the free ones in theirs */
};

/* A string's pages are numbered as they first appear. The numbers that the user gave them are in a
 * file of their own, 64 bits for each page. */

/* The future, for a policy that needs it, is a file with one of these for each reference. The
 * pages of a start come first, in the order of last use, and no index counts their entries. */
struct future_entry {
    uint32_t page;     /* a string's page as numbered above; a program's, as in its trace */
    uint32_t next_use; /* the index of the next entry for the same page, or FUTURE_NEVER */
};

#define FUTURE_NEVER UINT32_MAX
