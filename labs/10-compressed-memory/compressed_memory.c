/* Compressed memory. Say here how your design works. */
#include "mm/mechanism.h"

static uint32_t percent;

static void start(void)
{
    /* Yours to write, with any other hooks: see labs/10-compressed-memory/README.md. */
    panic("lab 10: start in mm/mechanism/compressed_memory.c is not written yet");
}

/* The tests need the first setting as it is. You may add others, and counters. */
MECHANISM(compressed_memory) = {
    .settings = {{"compress", &percent, 0, 50, "percent of the frames that hold compressed pages"}},
    .start = HOOK(start),
};
