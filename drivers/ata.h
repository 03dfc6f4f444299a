/* ATA disks, by bus-master DMA. Each is the master of its channel. */
#pragma once

#include "drivers/disk.h"

enum ata_channel {
    ATA_PRIMARY,
    ATA_SECONDARY,
};

/* QEMU's disk does not drop a request when its DMA engine is stopped, but finishes it at once. That
 * is far quicker than waiting for an interrupt, for which QEMU's threads must wake each other. So
 * if this is set before ata_probe, each request ends within disk_start. A real disk would lose the
 * request. */
extern bool ata_is_instant;

/* Sets `disk` up. False if the channel has no disk, or none with DMA and 48-bit addresses. */
bool ata_probe(struct disk *disk, enum ata_channel channel);
