/* Zeroing pages before they are touched. A program that fills fresh memory in order faults on every
 * page, and the fault costs more than the zeroing. Only free frames are used, and a wrong guess is
 * a clean page, which is evicted for nothing. */
#include "drivers/zeroing.h"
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

/* Gives the page a frame, which the caller must fill with zeros; or returns NULL. */
static struct frame *map_ahead(const struct fault *fault, vaddr_t page)
{
    const pte_t *pte = page < fault->region->end ? pte_find(fault->space, page) : NULL;
    struct frame *frame = pte && !*pte ? frame_take_free(fault->pool) : NULL;

    if (!frame)
        return NULL;
    mapping_add(fault->space, page, frame);
    pool_admit(frame);
    frame->referenced = settings.ref_on_load; /* or it would be the very next victim */
    page_offer(fault->space, page, fault->region);
    COUNT(fault, zeroed_ahead);
    return frame;
}

/* Frames that are neighbours are filled in one piece. Returns the page at which it stopped. */
static vaddr_t zero_pages(const struct fault *fault, vaddr_t page, unsigned count)
{
    char *start = NULL;
    size_t bytes = 0;

    for (struct frame *frame; count > 0 && (frame = map_ahead(fault, page)); count--) {
        if (frame_bytes(frame) != start + bytes) {
            zeroing_fill(start, bytes);
            start = frame_bytes(frame);
            bytes = 0;
        }
        bytes += PAGE_SIZE;
        page += PAGE_SIZE;
    }
    zeroing_fill(start, bytes);
    return page;
}

static void after_fault(const struct fault *fault)
{
    struct run *run = SPACE_STATE(zero_ahead, fault->space);

    if (fault->entry_before || !fault->write || fault->region->object)
        return;
    run->window = fault->page == run->next ? MIN(2 * run->window + 1, most_pages) : 0;
    run->next = zero_pages(fault, fault->page + PAGE_SIZE, run->window);
}

MECHANISM(zero_ahead) = {
    .settings = {{"zero-ahead", &most_pages, 0, 1023, "most extra pages zeroed by a fault"}},
    .space_state_size = sizeof(struct run),
    .configure = configure,
    .after_fault = HOOK(after_fault),
};
