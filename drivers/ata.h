/* ATA disks, by bus-master DMA. Each is the master of its channel, and does one request at a time.
 * Blocks are pages: this driver moves nothing smaller. */
#pragma once

#include "lib/address.h"

#define ATA_MOST_PAGES 128

enum ata_channel {
    ATA_PRIMARY,
    ATA_SECONDARY,
};

struct ata_request {
    bool write;
    uint32_t block; /* the first of `count` in a row */
    unsigned count;
    const paddr_t *pages; /* where each is in memory */
};

/* QEMU's disk does not drop a request when its DMA engine is stopped, but finishes it at once. That
 * is far quicker than waiting for an interrupt, for which QEMU's threads must wake each other. So
 * if this is set before ata_probe, each request ends within ata_start. The pager cannot tell, since
 * it is the clock that ends a transfer. A real disk would lose the request. */
extern bool ata_is_instant;

/* The disk's size in blocks; 0 if there is no disk, or none with DMA and 48-bit addresses. */
uint32_t ata_probe(enum ata_channel channel);

/* Whether the disk's first block opens with `signature`. Nobody writes to one that does not. */
bool ata_is_signed(enum ata_channel channel, const char *signature);

/* Starts a request on an idle channel. `done` is called when it has ended, usually from an
 * interrupt. */
void ata_start(enum ata_channel channel, const struct ata_request *request, void (*done)(bool ok));

/* Does a request while the whole machine waits. */
bool ata_do(enum ata_channel channel, const struct ata_request *request);

/* Call at a steady rate. A request that has taken `patience` calls fails, and its disk is dead. */
void ata_watchdog(enum ata_channel channel, unsigned patience);
bool ata_is_dead(enum ata_channel channel);
