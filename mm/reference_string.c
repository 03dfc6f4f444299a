/* Sets up a reference string's region, and finishes each of its steps. */
#include "mm/reference_string.h"

#include "lib/linux.h"
#include "mm/counters.h"
#include "mm/future.h"
#include "mm/kmem.h"
#include "mm/mapping.h"
#include "mm/steps.h"
#include "mm/trace.h"
#include "mm/transfer.h"

int32_t string_begin(struct space *space, uint32_t pages, uint32_t frames)
{
    if (space->string || !pages || pages > STRING_MOST_PAGES || !frames ||
        frames > (policy.most_frames ? policy.most_frames : STRING_MOST_FRAMES))
        return -EINVAL;

    vaddr_t start = regions_find_gap(space, pages * PAGE_SIZE);
    struct region region = {start, start + pages * PAGE_SIZE, REGION_STRING,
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
    future_rewind();
    trace_caveat(CAVEAT_STRING);
    *string =
        (struct string){region.start, region.end, pool_init(block, frames), MIN(pages, frames)};
    string->pool->for_string = true;
    space->string = string;
    share_set_aside((int)string->reserved);
    return (int32_t)start;
}

static void end_reference(struct space *space, page_id_t number, bool write)
{
    struct string *string = space->string;
    vaddr_t page = string->start + number * PAGE_SIZE;
    struct frame *frame = pte_frame(pte_get(space, page));
    bool faulted = string->counters.faults > string->faults_before;
    unsigned writes = string->counters.page_outs - string->page_outs_before;

    if (frame && faulted && !settings.ref_on_load)
        frame_clear_referenced(frame);
    if (frame && policy.on_reference)
        frame_hide(frame); /* so that 3 3 3 is three faults, and three references */
    if (writes > 0)
        transfers_await(); /* writes that the policy scheduled end before the next reference */

    string->counters.references++;
    string->faults_before = string->counters.faults;
    string->page_outs_before = string->counters.page_outs;
    steps_reference(string->pool, number, write, faulted, writes);
}

static void print_entries(const struct space *space)
{
    const struct string *string = space->string;

    if (!settings.steps || string->end - string->start > STEPS_ENTRY_PAGES * PAGE_SIZE ||
        string->counters.references > STEPS_ENTRY_REFERENCES)
        return;
    for_each_used_page (page, space, string->start, string->end) {
        pte_t entry = pte_get(space, page);
        const struct frame *frame = pte_frame(entry);

        result_print("entry\t%u\t%u\t%u\t%u\n", (unsigned)((page - string->start) / PAGE_SIZE),
                     (unsigned)page, (unsigned)entry,
                     (unsigned)(frame ? frame->slot : pte_slot(entry)));
    }
}

int32_t string_step(struct space *space, uint32_t record)
{
    struct string *string = space->string;

    if (!string || STEP_PAGE(record) >= (string->end - string->start) / PAGE_SIZE)
        return -EINVAL;

    if (STEP_KIND(record) == STEP_TICK) {
        pool_tick(string->pool);
        string->now++;
        steps_tick(string->pool);
    } else if (STEP_KIND(record) == STEP_FREE) {
        steps_free(string->pool, STEP_PAGE(record));
    } else {
        end_reference(space, STEP_PAGE(record), STEP_KIND(record) == STEP_WRITE);
    }
    print_entries(space);
    return 0;
}

int32_t string_end(struct space *space)
{
    if (!space->string)
        return -EINVAL;
    steps_final(space->string->pool);
    counters_report(&space->string->counters);
    return 0;
}

void string_destroy(struct space *space)
{
    struct string *string = space->string;

    if (!string)
        return;
    space->string = NULL;
    share_close_pool(string->pool);
    share_set_aside(-(int)string->reserved);
    kmem_free(string, sizeof *string);
}
