/* Sets up a reference string's range, and finishes each of its steps. */
#include "kernel/instruments/reference_string.h"

#include "kernel/instruments/report.h"
#include "kernel/instruments/string_start.h"
#include "kernel/instruments/string_steps.h"
#include "kernel/instruments/string_window.h"
#include "kernel/instruments/tlb_feed.h"
#include "lib/linux.h"
#include "lib/trace_format.h"
#include "mm/disk_transfer.h"
#include "mm/evict.h"
#include "mm/frame_obtain.h"
#include "mm/mapping.h"
#include "mm/observer.h"
#include "mm/page_in.h"
#include "mm/support/counters.h"
#include "mm/support/kmem.h"
#include "mm/watch/future.h"

/* Entries are for `faultline report` and the web page, which step through no more than this. */
#define STEPS_ENTRY_PAGES      128
#define STEPS_ENTRY_REFERENCES 2000

struct string {
    struct isolated_range range; /* first, so that a pointer to it is a pointer to the whole */
    unsigned reserved;           /* frames withheld for it */
    uint64_t faults_before, page_outs_before; /* the counters as this step began */
    const struct start *start;                /* or NULL */
    uint64_t pages_held; /* with a window: the sum of the working set's sizes */
};

/* For the first string only. */
static const struct start *first_start;
static const struct object *first_numbers;

void strings_number_pages(const struct object *file)
{
    first_numbers = file;
}

page_id_t steps_page_of(const struct frame *frame)
{
    return frame_page(frame);
}

static bool entries_wanted(const struct isolated_range *range)
{
    return steps_wanted && range->end - range->start <= STEPS_ENTRY_PAGES * PAGE_SIZE &&
           range->counters.references <= STEPS_ENTRY_REFERENCES;
}

static void print_walk(const struct space *space, vaddr_t page)
{
    if (entries_wanted(space->isolated))
        result_print("walk\t%u\t%u\n", (unsigned)kernel_to_physical(space->directory),
                     (unsigned)space->directory[page / TABLE_SPAN]);
}

static void print_entries(const struct space *space)
{
    const struct isolated_range *range = space->isolated;

    if (!entries_wanted(range))
        return;
    for_each_used_page (page, space, range->start, range->end) {
        pte_t entry = pte_get(space, page);
        const struct frame *frame = pte_frame(entry);

        result_print("entry\t%u\t%u\t%u\t%u\n", (unsigned)((page - range->start) / PAGE_SIZE),
                     (unsigned)page, (unsigned)entry,
                     (unsigned)(frame ? frame->slot : pte_slot(entry)));
    }
}

/* ---- The starting state ---- */

void strings_start_from(const struct object *file)
{
    first_start = (const struct start *)file->boot_bytes;
}

/* For work on one of the string's pages that no access has asked for. */
static struct fault fault_on(struct space *space, page_id_t number)
{
    vaddr_t page = space->isolated->start + number * PAGE_SIZE;

    return (struct fault){.space = space,
                          .address = page,
                          .page = page,
                          .region = region_at(space, page),
                          .pool = space->isolated->pool};
}

void start_set_time(uint32_t now)
{
    active_space->isolated->now = now;
}

void start_load(uint32_t page)
{
    struct fault fault = fault_on(active_space, page);
    struct frame *frame = pte_create(fault.space, fault.page) ? frame_obtain(&fault) : NULL;

    if (!frame || page_in(&fault, frame) != FAULT_SERVED)
        panic("page %u of the starting state should have a free frame, but got none",
              (unsigned)page);
}

void start_refer(struct frame *frame)
{
    future_advance(frame_page(frame));
    pool_reference(frame);
}

void start_set_bits(struct frame *frame, bool referenced, bool dirty)
{
    struct fault fault = fault_on(active_space, frame_page(frame));

    page_grant(fault.space, fault.page, fault.region, TOUCH(dirty));
    if (!referenced)
        frame_clear_referenced(frame);
    if (policy.on_reference)
        frame_hide(frame);
}

static void enter_start(struct space *space, struct string *string)
{
    string->start = first_start;
    first_start = NULL;
    start_apply(string->start, string->range.pool);
    start_offer_frame(string->range.pool);
    string->range.counters = (struct counters){0};
    steps_start(string->range.pool);
    print_entries(space);
}

/* ---- The steps ---- */

int32_t string_begin(struct space *space, uint32_t pages, uint32_t frames)
{
    if (space->isolated || !pages || pages > STRING_MOST_PAGES || !frames ||
        frames > (policy.most_frames ? policy.most_frames : STRING_MOST_FRAMES))
        return -EINVAL;

    vaddr_t start = regions_find_gap(space, pages * PAGE_SIZE);
    struct region region = {start, start + pages * PAGE_SIZE, REGION_ISOLATED,
                            PROT_READ | PROT_WRITE};
    struct string *string = kmem_allocate(sizeof *string);
    void *block = kmem_allocate(pool_bytes(frames));

    if (!start || !string || !block || MIN(pages, frames) > share_spare_frames() ||
        !region_add(space, &region)) {
        kmem_free(block, pool_bytes(frames));
        kmem_free(string, sizeof *string);
        return -ENOMEM;
    }
    watch_close(space);
    future_rewind(); /* the list is of the string alone */
    OBSERVE(EVENT_CAVEAT, .number = CAVEAT_STRING);
    *string =
        (struct string){{region.start, region.end, pool_init(block, frames)}, MIN(pages, frames)};
    string->range.pool->isolated = true;
    steps_listen(string->range.pool);
    if (first_numbers && first_numbers->size == pages * sizeof(uint64_t))
        string->range.pool->page_numbers = (const uint64_t *)first_numbers->boot_bytes;
    first_numbers = NULL;
    space->isolated = &string->range;
    share_withhold((int)string->reserved);
    load_balance();
    tlb_feed_string_begins(&string->range);
    if (first_start)
        enter_start(space, string);
    return (int32_t)start;
}

static void move_window(struct space *space, struct frame *frame)
{
    struct string *string = (struct string *)space->isolated;
    struct fault fault = fault_on(space, frame_page(frame));

    if (window_moves_past_a_page(string->start, frame, string->range.counters.references)) {
        struct frame *emptied = evict(&fault, fault.pool);

        if (!emptied)
            panic("a page left the window, but the swap disk would not take it");
        frame_free_if_unused(emptied);
    }
    string->pages_held += pool_count(fault.pool);
}

static void end_reference(struct space *space, page_id_t number, bool write)
{
    struct string *string = (struct string *)space->isolated;
    struct counters *counters = &string->range.counters;
    vaddr_t page = string->range.start + number * PAGE_SIZE;
    struct frame *frame = pte_frame(pte_get(space, page));
    bool faulted = counters->faults > string->faults_before;

    counters->references++;
    if (frame && faulted && !settings.ref_on_load)
        frame_clear_referenced(frame);
    if (frame && policy.on_reference)
        frame_hide(frame); /* so that 3 3 3 is three faults, and three references */
    if (frame && string->start && string->start->window)
        move_window(space, frame);
    if (tlb_feed_string_misses(space, page))
        OBSERVE(EVENT_TLB_MISS, space, page);

    unsigned writes = counters->page_outs - string->page_outs_before;
    if (writes > 0)
        transfers_await(); /* writes that the policy scheduled end before the next reference */
    string->faults_before = counters->faults;
    string->page_outs_before = counters->page_outs;
    steps_reference(string->range.pool, number, write, faulted, writes);
    print_walk(space, page);
}

int32_t string_step(struct space *space, uint32_t record)
{
    struct isolated_range *range = space->isolated;

    if (!range || STEP_PAGE(record) >= (range->end - range->start) / PAGE_SIZE)
        return -EINVAL;

    if (STEP_KIND(record) == STEP_TICK) {
        pool_tick(range->pool);
        range->now++;
        steps_tick(range->pool);
    } else if (STEP_KIND(record) == STEP_FREE) {
        steps_free(range->pool, STEP_PAGE(record));
    } else {
        end_reference(space, STEP_PAGE(record), STEP_KIND(record) == STEP_WRITE);
    }
    start_offer_frame(range->pool);
    print_entries(space);
    return 0;
}

int32_t string_end(struct space *space)
{
    const struct string *string = (struct string *)space->isolated;

    if (!string)
        return -EINVAL;
    steps_final(space->isolated->pool);
    if (string->pages_held)
        steps_count("pages_held", string->pages_held);
    for (unsigned i = 0; i < COUNTERS; i++)
        steps_count(counter_names[i], counter_value(&space->isolated->counters, i));
    return 0;
}

void string_destroy(struct space *space)
{
    struct string *string = (struct string *)space->isolated;

    if (!string)
        return;
    space->isolated = NULL;
    share_close_pool(string->range.pool);
    share_withhold(-(int)string->reserved);
    load_balance();
    kmem_free(string, sizeof *string);
}
