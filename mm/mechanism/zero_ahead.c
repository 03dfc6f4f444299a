/* Zeroing pages before they are touched. A program that fills fresh memory in order faults on every
 * page, and the fault costs more than the zeroing. Only free frames are used, and a wrong guess is
 * a clean page, which is evicted for nothing. */
#include "mm/mechanism.h"

static uint32_t most_pages = AUTOMATIC;

struct run {
    vaddr_t next;    /* where the program will fault next, if it goes on in order */
    unsigned window; /* pages zeroed ahead last time; it doubles while the run goes on */
};

static const char *configure(void)
{
    settings_default(&most_pages, settings.tuned ? MIN(settings_batch() - 1, 31) : 0);
    return NULL;
}

static bool zero_page(const struct fault *fault, vaddr_t page)
{
    const pte_t *pte = page < fault->region->end ? pte_find(fault->space, page) : NULL;
    struct frame *frame = pte && !*pte ? frame_take_free(fault->pool) : NULL;

    if (!frame)
        return false;
    page_zero(frame_bytes(frame));
    mapping_add(fault->space, page, frame);
    pool_admit(frame);
    frame->referenced = settings.ref_on_load; /* or it would be the very next victim */
    page_offer(fault->space, page, fault->region);
    COUNT(fault, zeroed_ahead);
    return true;
}

static void after_fault(const struct fault *fault)
{
    struct run *run = SPACE_STATE(zero_ahead, fault->space);

    if (fault->entry_before || !fault->write || fault->region->object)
        return;
    run->window = fault->page == run->next ? MIN(2 * run->window + 1, most_pages) : 0;
    run->next = fault->page + PAGE_SIZE;
    for (unsigned i = 0; i < run->window && zero_page(fault, run->next); i++)
        run->next += PAGE_SIZE;
}

MECHANISM(zero_ahead) = {
    .settings = {{"zero-ahead", &most_pages, 0, 1023, "most extra pages zeroed by a fault"}},
    .space_state_size = sizeof(struct run),
    .configure = configure,
    .after_fault = HOOK(after_fault),
};
