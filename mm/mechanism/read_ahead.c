/* Reading the pages that follow a scan's fault. A request costs far more than a page does, so a
 * good guess is nearly free; a bad one takes a frame from a page that was wanted. A guess was good
 * if the page's accessed bit is ever found set. */
#include "mm/mechanism.h"

#define FIRST_WINDOW 4

static uint32_t most_pages = AUTOMATIC;

struct reader {
    struct scan {
        vaddr_t next;    /* where it will fault next, if it goes on */
        unsigned window; /* pages to read ahead then */
    } scans[4];          /* a merge reads several arrays at once */
    unsigned oldest_scan;
    unsigned penalty; /* how far below `most_pages` waste has pushed the window */
};

/* Was its page read on a guess, and not yet found touched? */
static inline bool *is_guess(const struct frame *frame)
{
    return FRAME_STATE(read_ahead, frame);
}

static const char *configure(void)
{
    settings_default(&most_pages, settings.tuned ? MAX(settings_batch() - 1, 1) : 0);
    return NULL;
}

/* The scan that a fault continues, with its window doubled; or a new one, with none. */
static struct scan *follow_scan(struct reader *reader, vaddr_t page)
{
    for (struct scan *scan = reader->scans; scan < reader->scans + LENGTH(reader->scans); scan++) {
        /* It may have run on a little, through pages that were in memory. */
        if (page >= scan->next && page - scan->next <= scan->window * PAGE_SIZE) {
            scan->window = MIN(MAX(2 * scan->window, FIRST_WINDOW), most_pages - reader->penalty);
            return scan;
        }
    }

    struct scan *scan = &reader->scans[reader->oldest_scan++ % LENGTH(reader->scans)];
    scan->window = 0;
    return scan;
}

static unsigned extend_read(struct fault *fault, struct frame **frames, unsigned count)
{
    struct scan *scan = follow_scan(SPACE_STATE(read_ahead, fault->space), fault->page);
    unsigned most = MIN(MIN(scan->window, fault->pool->size / 4), TRANSFER_PAGES - count);
    unsigned total = count + page_in_ahead(fault, fault->page + count * PAGE_SIZE,
                                           frames[0]->slot + count, frames + count, most);

    scan->next = fault->page + total * PAGE_SIZE;
    for (unsigned i = count; i < total; i++) {
        *is_guess(frames[i]) = true;
        COUNT(fault, read_ahead);
    }
    return total;
}

/* So that the page is tried alone next time. */
static void read_failed(const struct fault *fault)
{
    struct reader *reader = SPACE_STATE(read_ahead, fault->space);

    memset(reader->scans, 0, sizeof reader->scans);
}

/* Makes the pages that came with the faulting one present too. */
static void after_fault(const struct fault *fault)
{
    if (!pte_slot(fault->entry_before))
        return;
    for (vaddr_t page = fault->page + PAGE_SIZE; page < fault->region->end; page += PAGE_SIZE) {
        struct frame *frame = page_in_use(fault->space, page);

        if (!frame || !*is_guess(frame))
            return;
        page_offer(fault->space, page, fault->region);
    }
}

/* The largest window grows by one with each page that is used, */
static void page_used(struct frame *frame)
{
    struct reader *reader = SPACE_STATE(read_ahead, frame->mappings->space);

    if (*is_guess(frame)) {
        *is_guess(frame) = false;
        COUNT(frame->mappings, read_ahead_used);
        reader->penalty -= reader->penalty > 0;
    }
}

/* and halves with each that is wasted, down to one. */
static void page_gone(struct frame *frame)
{
    struct reader *reader = SPACE_STATE(read_ahead, frame->mappings->space);

    if (*is_guess(frame)) {
        *is_guess(frame) = false;
        COUNT(frame->mappings, read_ahead_wasted);
        reader->penalty += (most_pages - reader->penalty) / 2;
    }
}

MECHANISM(read_ahead) = {
    .settings = {{"read-ahead", &most_pages, 0, TRANSFER_PAGES - 1, "most extra pages in a read"}},
    .space_state_size = sizeof(struct reader),
    .frame_state_size = sizeof(bool),
    .configure = configure,
    .extend_read = HOOK(extend_read),
    .read_failed = HOOK(read_failed),
    .after_fault = HOOK(after_fault),
    .page_used = HOOK(page_used),
    .page_gone = HOOK(page_gone),
};
