/* Frames, a page table and a disk, around the kernel's own pool and policy code. */
#include "tools/sim/pager.h"

#include "kernel/instruments/string_start.h"
#include "kernel/instruments/string_steps.h"
#include "kernel/instruments/string_window.h"
#include "mm/support/settings.h"

struct memory_frame {
    struct frame frame; /* first, so that a pointer to it is a pointer to the whole */
    uint32_t page;
    uint64_t fault;           /* how many came before the one that fetched the page */
    struct frame *next_write; /* in `writes` */
    struct tlb_entry *entry;  /* that its latest reference used, or NULL */
};

struct pager pager;

static struct memory_frame *memory;
static struct queue freed;        /* frames that have been used, and are empty again */
static struct frame **page_table; /* by page; NULL if it is absent */
static struct frame *writes;      /* those that the policy has scheduled, unless it is timed */
static struct frame *fetched;     /* by pager_fetch, for the reference that is to come */
static uint64_t page_outs_told;   /* in earlier steps */
static uint32_t now;
static bool was_timed;
static const struct start *start;    /* or NULL */
static const struct frame *starting; /* whose use in the starting state the policy is hearing of */

/* ---- The machine, as mm/policy.h and kernel/instruments/string_steps.h ask for it ---- */

void frame_schedule_write(struct frame *frame)
{
    pager.asked_time = true; /* a write takes time */
    if (!frame->dirty || frame->writing)
        return;
    frame->dirty = false;
    frame->writing = true;
    pager.page_outs++;
    if (!pager.timed) {
        ((struct memory_frame *)frame)->next_write = writes;
        writes = frame;
    }
}

page_id_t steps_page_of(const struct frame *frame)
{
    return ((const struct memory_frame *)frame)->page;
}

static page_id_t page_id(uint32_t page)
{
    return pager.timed || pager.by_address ? page_own_number(page) : page;
}

page_id_t frame_page(const struct frame *frame)
{
    pager.asked_page = true;
    return page_id(steps_page_of(frame));
}

/* A replay that has stopped being timed may be asked about a page by the name that it had then. */
uint64_t pool_page_number(const struct pool *pool, page_id_t page)
{
    pager.asked_page = true;
    if (pager.timed || pager.by_address)
        return page;
    if (page < page_count())
        return page_distinct_number(page);
    if (!was_timed && page != NO_FAULTING_PAGE)
        panic("policy %s: pool_page_number needs a page from frame_page, but got %llu", policy_name,
              (unsigned long long)page);
    return page;
}

uint32_t frame_now(const struct frame *frame)
{
    pager.asked_time = true;
    return now; /* there is one process, so one time */
}

uint64_t future_next_use(void)
{
    if (!pager.future.next_use || pager.references >= pager.future.references)
        panic("policy %s: future_next_use is for on_reference, with needs_future set", policy_name);

    uint32_t next_use = starting ? pager.future.first_use[steps_page_of(starting)]
                                 : pager.future.next_use[pager.references];
    return next_use == FUTURE_NEVER ? NEVER : next_use;
}

/* ---- The pager ---- */

void pager_init(void)
{
    pager.pool = pool_init(allocate_zeroed(1, pool_bytes(settings.frames)), settings.frames);
    memory = allocate_zeroed(settings.frames, sizeof *memory);
    steps_listen(pager.pool);
    tlb_start();
}

void pager_make_room(void)
{
    static size_t room;

    page_table = grow_zeroed(page_table, &room, page_count(), sizeof(struct frame *));
}

struct frame *pager_frame_of(uint32_t page)
{
    return page_table[page];
}

static void finish_writes(void)
{
    for (; writes; writes = ((struct memory_frame *)writes)->next_write)
        writes->writing = false;
}

static struct frame *take_free_frame(void)
{
    struct frame *frame = freed.head ? freed.head : &memory[pager.pool->joined].frame;

    if (freed.head)
        queue_remove(&freed, frame);
    pool_join(pager.pool, frame);
    return frame;
}

static void free_frame(struct frame *frame)
{
    pool_leave(frame);
    queue_append(&freed, frame);
}

void pager_forget_translation(uint32_t page)
{
    if (tlb.size)
        tlb_forget(page_for_tlb(page));
}

static struct frame *evict(struct frame *victim)
{
    steps_victim(victim);
    pool_withdraw(victim, AS_VICTIM);
    finish_writes();
    pager.page_outs += victim->dirty;
    page_table[steps_page_of(victim)] = NULL;
    pager_forget_translation(steps_page_of(victim));
    pager.replacements++;
    return victim;
}

static bool is_full(void)
{
    return pager.pool->joined == pager.pool->size;
}

/* `must_stay` may be NULL. */
static struct frame *victim_for(uint32_t page, bool (*must_stay)(const struct frame *))
{
    page_id_t wanted = page_id(page);

    pager.pool->fault = &wanted;

    struct frame *victim = pool_nominate(pager.pool);
    if (victim && must_stay)
        victim = pool_pass_over(victim, must_stay);
    pager.pool->fault = NULL;
    return victim;
}

/* Into a free frame, if there is no victim. */
static struct frame *fetch(uint32_t page, struct frame *victim)
{
    struct frame *frame = victim ? evict(victim) : take_free_frame();

    ((struct memory_frame *)frame)->page = page;
    ((struct memory_frame *)frame)->fault = pager.faults;
    frame->referenced = frame->dirty = frame->writing = false;
    frame->state = FRAME_ARRIVING;
    pager.faults++;
    return page_table[page] = frame;
}

static void move_window(struct frame *frame)
{
    if (window_moves_past_a_page(start, frame, pager.references + 1))
        free_frame(evict(pool_nominate(pager.pool)));
    pager.pages_held += pool_count(pager.pool);
}

/* Here no two pages have one name, so a tag with this name and the running process is a hit. */
static inline enum tlb_outcome look_up(struct memory_frame *frame)
{
    if (frame->entry && frame->entry->tag == tlb_tag(tlb.process, frame->page))
        return tlb_hit(frame->entry);

    enum tlb_outcome found = tlb_refer(page_for_tlb(frame->page));
    frame->entry = tlb.latest;
    return found;
}

static inline void refer(struct frame *frame, bool write, bool fault)
{
    frame->referenced = !fault || settings.ref_on_load || pager.timed;
    frame->dirty |= write;
    pool_reference(frame);
    finish_writes();
    if (start) {
        start_offer_frame(pager.pool);
        if (start->window)
            move_window(frame);
    }

    enum tlb_outcome found = tlb.size ? look_up((struct memory_frame *)frame) : TLB_HIT;
    if (steps_wanted) {
        steps_look_up(found);
        steps_reference(pager.pool, steps_page_of(frame), write, fault,
                        pager.page_outs - page_outs_told);
        page_outs_told = pager.page_outs;
    }
    pager.references++;
}

inline bool pager_reference(uint32_t page, bool write)
{
    struct frame *frame = page_table[page];
    bool fault = !frame || frame == fetched;

    if (fault) {
        if (!frame)
            frame = fetch(page, is_full() ? victim_for(page, NULL) : NULL);
        if (frame->state == FRAME_ARRIVING)
            pool_admit(frame);
        fetched = NULL;
    }
    refer(frame, write, fault);
    return fault;
}

void pager_tick(bool own_time_passes)
{
    uint64_t page_outs = pager.page_outs;

    pool_tick(pager.pool);
    finish_writes();
    page_outs_told += pager.page_outs - page_outs;
    now += own_time_passes;
    steps_tick(pager.pool);
}

void pager_free(uint32_t page)
{
    struct frame *frame = page_table[page];

    if (frame) {
        pool_withdraw(frame, NOT_AS_VICTIM);
        finish_writes();
        page_outs_told = pager.page_outs;
        if (!frame->writing)
            free_frame(frame);
        page_table[page] = NULL;
        pager_forget_translation(page);
    }
    steps_free(pager.pool, page);
}

void pager_take_steps(const step_t *steps, size_t count)
{
    pager_make_room();
    for (const step_t *step = steps; step < steps + count; step++) {
        if (is_reference(*step))
            pager_reference(STEP_PAGE(*step), STEP_KIND(*step) == STEP_WRITE);
        else if (STEP_KIND(*step) == STEP_TICK)
            pager_tick(true);
        else
            pager_free(STEP_PAGE(*step));
    }
}

/* ---- The starting state ---- */

void start_set_time(uint32_t ticks)
{
    now = ticks;
}

void start_load(uint32_t page)
{
    pool_admit(fetch(page, NULL));
}

void start_refer(struct frame *frame)
{
    starting = frame;
    pool_reference(frame);
    starting = NULL;
}

void start_set_bits(struct frame *frame, bool referenced, bool dirty)
{
    frame->referenced = referenced;
    frame->dirty = dirty;
}

void pager_start_from(const struct start *state)
{
    pager_make_room();
    start_apply(start = state, pager.pool);
    start_offer_frame(pager.pool);
    pager.faults = 0;
    for (size_t i = 0; i < input_tlb.count; i++)
        tlb_load(page_for_tlb(input_tlb.rows[i].page));
    steps_start(pager.pool);
}

/* ---- For a timed pager ---- */

static unsigned pages_held;

static bool is_held(const struct frame *frame)
{
    return ((const struct memory_frame *)frame)->fault + pages_held >= pager.faults;
}

void pager_fetch(uint32_t page, unsigned holds)
{
    struct frame *victim = NULL;

    if (is_full()) {
        pages_held = holds;
        victim = victim_for(page, is_held);
    }
    if (victim || !is_full())
        fetched = fetch(page, victim);
}

void pager_end_write(struct frame *frame)
{
    if (frame->writing && frame->state == FRAME_LEAVING) /* its page was freed meanwhile */
        free_frame(frame);
    frame->writing = false;
}

void pager_stop_timing(void)
{
    pager.timed = false;
    was_timed = true;
    for (unsigned number = 0; number < pager.pool->extent; number++)
        if (pager.pool->frames[number])
            pager_end_write(pager.pool->frames[number]);
    if (fetched && fetched->state == FRAME_ARRIVING)
        pool_admit(fetched);
    fetched = NULL;
}
