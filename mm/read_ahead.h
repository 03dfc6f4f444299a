/* Reading pages before they are touched. A request costs far more than a page does, so a good guess
 * is nearly free; a bad one takes a frame from a page that was wanted. A guess was good if the
 * page's accessed bit is ever found set. */
#pragma once

#include "mm/frame.h"

struct fault;

struct read_ahead {
    struct scan {
        vaddr_t next;    /* where it will fault next, if it goes on */
        unsigned window; /* pages to read ahead then */
    } scans[4];          /* a merge reads several arrays at once */
    unsigned oldest_scan;
    unsigned penalty; /* how far below `read-ahead` waste has pushed the window */
};

/* Attaches frames to pages after the faulting one, as far as their slots follow `slot`. Puts them
 * in `frames`, and returns how many. May sleep. */
unsigned read_ahead_gather(struct fault *fault, slot_t slot, struct frame **frames);

/* After a fault that read its page: makes the pages that came with it present too. */
void read_ahead_map(const struct fault *fault);

/* A page has been accessed, or is leaving its frame. These do nothing unless it was a guess. */
void read_ahead_used(struct frame *frame);
void read_ahead_wasted(struct frame *frame);

void read_ahead_stop(struct space *space); /* so that the next read is of one page */

/* Starts reading back the running process's working set. May sleep. */
void prepage(struct space *space);
