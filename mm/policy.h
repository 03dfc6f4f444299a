/* The one interface between the pager and a replacement policy.
 *
 * A policy is one file in mm/policy/ that includes this header alone and defines `policy`. The
 * same file builds into the kernel and into the simulator. It only nominates a victim: the pager
 * does the evicting. Nothing here sleeps, so nothing changes while a policy runs.
 *
 * A pool is a set of frames whose pages compete with each other. There may be several pools, so a
 * policy keeps what it knows in pool_state() and frame_value(), never in a global.
 *
 * Most of the helpers that follow `struct policy` are written in mm/kit/. */
#pragma once

#include "lib/base.h"

struct pool;
struct frame;

/* Names a page, and goes on naming it after it has been evicted. */
typedef uint64_t page_id_t;

#define NO_FAULTING_PAGE UINT64_MAX

/* A number that `--set name=value` can change. What the variable starts as is the default. */
struct setting {
    const char *name;
    uint32_t *value;
    uint32_t least, most;
    const char *help;
    const char *words; /* if the values have names: those of 0, 1, ..., with spaces between */
};

#define AUTOMATIC UINT32_MAX /* a default that is worked out from other things */

/* Which of the pages that share the lowest rank goes. */
enum ties {
    TIES_EARLIEST, /* the one that was loaded earliest */
    TIES_LOWEST_FRAME,
    TIES_LEAST_RECENT, /* in a ranking: the one that was placed longest ago */
};

/* Only `summary` and `choose_victim` are required. */
struct policy {
    const char *summary;    /* the rule, in a line */
    const char *aliases;    /* the books' other names for it, with spaces between */
    const char *reason;     /* ends the sentence "Page 7 was chosen because ..." */
    const char *value_name; /* what frame_value() means, if tables should show it */
    struct setting options[8];

    bool shows_hand;        /* tables should show where the hand is */
    bool needs_future;      /* it calls future_next_use(), so a program must be recorded first */
    bool load_leaves_r_off; /* a new page has R=0 until it is used again; see ref-on-load */
    unsigned most_frames;   /* 0 for no limit */
    /* If not 0: after this many ticks in which no program runs, further ones change nothing. The
     * pager may then leave them out, so that a long sleep costs no more than a short one. */
    unsigned ticks_to_settle;

    /* pool_state() has this many bytes, and table_size(pool_capacity()) more after them. */
    size_t state_size;
    size_t (*table_size)(unsigned capacity);

    /* Returns one of the pool's frames, of which there is at least one. on_remove follows, unless
     * swap has no room for the page. */
    struct frame *(*choose_victim)(struct pool *pool);

    /* A page has come into `frame`, whose value is 0. on_reference follows if a reference
     * brought it; not if it was read ahead, copied, unlocked, or put back after on_remove. */
    void (*on_load)(struct pool *pool, struct frame *frame);
    /* The page is leaving: it is the victim, or its program has freed or locked it. */
    void (*on_remove)(struct pool *pool, struct frame *frame);
    /* The page was used. No MMU reports that, so a policy with this hook costs soft faults. */
    void (*on_reference)(struct pool *pool, struct frame *frame);
    /* The timer ticked. frame_now() advances afterwards. */
    void (*on_tick)(struct pool *pool);
    /* A word or two about the frame for tables and gdb, where a number will not do. */
    const char *(*describe)(const struct frame *frame);

    /* Each of these may point to the variable of one of `options`. */
    const uint32_t *ties;          /* an enum ties, for pool_lowest() and the ranking */
    const uint32_t *ticks_only_if; /* while it is 0, the policy gets no ticks */

    /* Room for memos, which are described below: how many a pool can need at once, and the size
     * of one, if that is more than a struct page_memo. */
    unsigned (*most_memos)(unsigned capacity);
    size_t memo_size;

    bool beyond_textbook; /* lists and tables show it among the later policies */
    /* It gains the option clear-on-tick, since some courses let the timer clear every R. */
    bool offers_clear_on_tick;
};

extern const struct policy policy;

/* ---- A frame and its page ---- */

bool frame_referenced(const struct frame *frame); /* R */
void frame_clear_referenced(struct frame *frame);
bool frame_dirty(const struct frame *frame); /* M, which stays 1 until a write has ended */
/* Starts writing a dirty page, which stays in its frame. M stays 1 at least until you return. It
 * does nothing if the page is being written already, or swap has no room. */
void frame_schedule_write(struct frame *frame);

/* One number per frame that is the policy's own: a counter, an age, a time. */
uint64_t frame_value(const struct frame *frame);
void frame_set_value(struct frame *frame, uint64_t value);
/* These let the number stay with its page while that is out of memory. */
void frame_keep_value(const struct frame *victim); /* in choose_victim */
void frame_restore_value(struct frame *frame);     /* in on_load; it is 0 if none was kept */

unsigned frame_number(const struct frame *frame); /* below pool_capacity() */
page_id_t frame_page(const struct frame *frame);
uint32_t frame_now(const struct frame *frame); /* ticks so far, in its owner's virtual time */

/* In on_remove: is the page being evicted? If not, it was freed or locked, or goes to another pool.
 * A victim that an unfinished instruction needs comes straight back, by on_load. */
bool frame_is_victim(const struct frame *frame);

/* In on_reference: the number of the next reference to this same page, or NEVER. */
uint64_t future_next_use(void);
#define NEVER UINT64_MAX

/* ---- The pool ---- */

struct pool *pool_of(const struct frame *frame);
void *pool_state(struct pool *pool);             /* zero at first */
unsigned pool_count(const struct pool *pool);    /* frames that the policy can choose from now */
unsigned pool_size(const struct pool *pool);     /* frames that the pool is entitled to now */
unsigned pool_capacity(const struct pool *pool); /* the most that either will ever be */

/* In choose_victim: replaces `policy.reason` for this one victim. */
void pool_explain(struct pool *pool, const char *reason);

/* In choose_victim: says that any page of the victim's rank would have done as well. `rule` ends
 * the sentence "Pages 2 and 7 tied, and page 7 ...", or is NULL if chance decided. pool_lowest,
 * pool_draw_lowest and ranking_lowest say it for you. */
void pool_explain_tie(const struct frame *victim, uint64_t (*rank)(const struct frame *),
                      const char *rule);

/* In choose_victim: the page that needs a frame of this pool. It is NO_FAULTING_PAGE if the frame
 * is for a daemon or for another pool. One fault may ask for several victims, and a fault that
 * finds a free frame asks for none. */
page_id_t pool_faulting_page(const struct pool *pool);

/* The number that a page has in its program or string, so that those of neighbours differ by 1.
 * Pages of different processes are far apart, and so are pages that have names, such as A and B.
 * `page` must come from frame_page() or pool_faulting_page(). */
uint64_t pool_page_number(const struct pool *pool, page_id_t page);

/* Visits the pool's frames by rising number. pool_next(pool, NULL) is the first. */
struct frame *pool_next(const struct pool *pool, const struct frame *after);
#define for_each_frame(each, pool)                                                                 \
    for (struct frame *each = pool_next(pool, NULL); (each); (each) = pool_next(pool, each))

void pool_clear_referenced(struct pool *pool); /* every R; fits on_tick */

/* The frame with the lowest rank. A tie goes to the page loaded earliest, or by `policy.ties`. */
struct frame *pool_lowest(const struct pool *pool, uint64_t (*rank)(const struct frame *));
/* A seeded random choice from the frames of the lowest rank; from all frames, if `rank` is NULL. */
struct frame *pool_draw_lowest(struct pool *pool, uint64_t (*rank)(const struct frame *));

/* ---- The pool's hand: it starts at frame 0, moves upward and wraps ---- */

struct frame *hand_advance(struct pool *pool); /* returns the frame under it, and moves past that */
struct frame *hand_peek(const struct pool *pool, unsigned ahead); /* 0: the frame under it */
void hand_move_to(struct pool *pool, const struct frame *frame);
void hand_move_past(struct pool *pool, const struct frame *frame);

/* Those pass over a frame that is free, locked or in transit. These stop there, and return NULL. */
struct frame *hand_step(struct pool *pool);
struct frame *hand_at(const struct pool *pool, unsigned ahead);

/* ---- Queues of frames ---- */

/* Empty when zero. A frame is in at most one, and must leave it in on_remove. */
struct queue {
    struct frame *head, *tail;
    unsigned length;
};

void queue_append(struct queue *queue, struct frame *frame);
void queue_remove(struct queue *queue, struct frame *frame);
void queue_move_to_tail(struct queue *queue, struct frame *frame);
struct frame *queue_next(const struct frame *frame); /* toward the tail, then NULL */

/* For a policy whose pool_state() is one queue. They fit on_load and on_remove. */
void pool_enqueue(struct pool *pool, struct frame *frame); /* at the tail */
void pool_dequeue(struct pool *pool, struct frame *frame); /* from wherever it is */

/* ---- Memos: what is remembered of a page, even after it has been evicted ---- */

/* Papers call the memo of an evicted page a ghost. To remember more than the page, start a struct
 * of your own with this one, and set policy.memo_size. Only the functions below change it. */
struct page_memo {
    uint64_t page;          /* what it is found by: frame_page(), or the page's own number */
    struct memo_list *list; /* or NULL */
    struct page_memo *older, *newer;
    struct page_memo *same_hash;
};

/* Empty when zero. */
struct memo_list {
    struct page_memo *oldest, *newest;
    unsigned length;
};

/* The new memo is in no list, and your own fields are 0. There must be room for it. */
void *memo_create(struct pool *pool, uint64_t page);
/* A page's latest memo, or NULL. A page that is loaded may have one even if it was not evicted:
 * after a fork, a copy takes the name of the page that it was copied from. */
void *memo_find(const struct pool *pool, uint64_t page);
void memo_forget(struct pool *pool, struct page_memo *memo);
bool memos_are_full(const struct pool *pool);

/* A memo is in at most one list, so these take it out of the one that it was in. They also take a
 * struct page_memo in your own pool_state(), which memo_find() will not see. */
void memo_append(struct memo_list *list, struct page_memo *memo); /* as the newest */
void memo_unlist(struct page_memo *memo);

/* Creates a memo as the list's newest. If there is no room, the list's oldest is forgotten. */
void *memo_list_add(struct pool *pool, struct memo_list *list, uint64_t page);
void memo_list_trim(struct pool *pool, struct memo_list *list, unsigned most); /* oldest first */

/* ---- A ranking: what pool_lowest() finds, without the scan ---- */

/* It is a heap that takes up the whole of pool_state(). Make ranking_size the policy's table_size
 * and ranking_remove its on_remove, and place each frame in on_load and when its rank changes. */
size_t ranking_size(unsigned capacity);
void ranking_place(struct pool *pool, struct frame *frame, uint64_t rank);
void ranking_remove(struct pool *pool, struct frame *frame);
struct frame *ranking_lowest(struct pool *pool);

/* ---- Times of last use, in ticks, kept in frame_value() ---- */

void last_use_stamp(struct pool *pool, struct frame *frame); /* sets it to now; fits on_load */
void last_use_collect(struct pool *pool); /* stamps each page with R=1 and clears R; fits on_tick */
uint32_t last_use_age(const struct frame *frame);
