/* A disk, whichever driver works it. It does one request at a time, and copies straight to or from
 * memory (DMA). Blocks are pages: nothing smaller is moved. */
#pragma once

#include "lib/address.h"

#define DISK_MOST_PAGES  128
#define SECTORS_PER_PAGE (PAGE_SIZE / 512)

struct disk_request {
    bool write;
    uint32_t block; /* the first of `count` in a row */
    unsigned count;
    const paddr_t *pages; /* where each is in memory */
};

struct disk {
    /* Its driver's probe sets these. */
    uint32_t blocks;
    void (*start)(struct disk *disk, const struct disk_request *request);
    void (*stop)(struct disk *disk); /* after this it writes nothing more to memory */

    bool dead; /* see disk_watchdog */

    /* Of the latest request. */
    bool busy, ok;
    unsigned waited;
    void (*done)(bool ok);
};

/* Whether the disk's first block opens with `signature`. Nobody writes to one that does not. */
bool disk_is_signed(struct disk *disk, const char *signature);

/* Starts a request on an idle disk. `done` is called when it has ended: from an interrupt, or from
 * in here. The pager cannot tell which, since it is the clock that ends a transfer. */
static inline void disk_start(struct disk *disk, const struct disk_request *request,
                              void (*done)(bool ok))
{
    disk->busy = true;
    disk->waited = 0;
    disk->done = done;
    disk->start(disk, request);
}

/* Does a request while the whole machine waits. */
bool disk_do(struct disk *disk, const struct disk_request *request);

/* Call at a steady rate. A request that has taken `patience` calls fails, and its disk is dead. */
void disk_watchdog(struct disk *disk, unsigned patience);

/* For drivers: the request has ended. */
static inline void disk_finish(struct disk *disk, bool ok)
{
    disk->busy = false;
    disk->ok = ok;
    if (disk->done)
        disk->done(ok);
}
