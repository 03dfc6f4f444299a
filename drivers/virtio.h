/* A virtio disk, which only virtual machines have. A request is a record in memory and one write to
 * a port. ATA uses a port about 17 times, and an emulator is slow at each. */
#pragma once

#include "drivers/disk.h"

bool virtio_probe(struct disk *disk); /* sets it up for the first such disk; false if none */
