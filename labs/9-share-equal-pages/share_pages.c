/* Sharing equal pages. Say here how your design works. */
#include "mm/mechanism.h"

enum {
    SHARE_NONE,
    SHARE_ZEROS,
    SHARE_EQUAL,
};

static uint32_t sharing;

static void start(void)
{
    /* Yours to write, with any other hooks: see labs/9-share-equal-pages/README.md. */
    panic("lab 9: start in mm/mechanism/share_pages.c is not written yet");
}

/* The tests need the first setting as it is. You may add others, and counters. */
MECHANISM(share_pages) = {
    .settings = {{"share-pages", &sharing, 0, 2, "which pages share a frame", "none zeros equal"}},
    .start = HOOK(start),
};
