/* Finding a page, and bringing it into a frame. */
#pragma once

#include "mm/fault.h"

enum place_kind {
    IN_FRAME, /* in any state, and whether or not this process maps it yet */
    IN_SLOT,
    IN_FILE, /* in the bytes that its file was booted with */
    NOWHERE, /* yet, so it is zeros */
    LOST,    /* in a slot that the disk cannot read */
    CUT_OFF, /* past the end of its file */
};

/* Where a page is, and the entry that says so. That is the process's own, unless the page is a
 * file's: a file has a page table too. */
struct place {
    enum place_kind kind;
    struct space *space;
    vaddr_t page;
    struct frame *frame; /* for IN_FRAME */
};

struct place page_locate(const struct fault *fault);

/* Fills `frame`, which is fresh from frame_obtain, with the faulting page. On FAULT_SERVED the page
 * is in use there, and hidden; otherwise the frame is no longer the caller's. May sleep. */
enum fault_outcome page_in(struct fault *fault, struct frame *frame) __attribute__((nonnull));

/* Gives a fresh frame to a swapped-out page. Whoever faults on the page now waits for its read. */
void page_in_attach(struct space *space, vaddr_t page, struct frame *frame);
