/* Clusters: a disk request costs far more than a page does, so several pages go in one write.
 * Neither function sleeps. */
#pragma once

#include "mm/frame.h"

/* Starts writing dirty frames, in as few requests as their slots allow. None may be being written
 * already, and swap must have room for all. It reorders the array. */
void cluster_write(struct frame **frames, unsigned count);

/* The same for a victim and the dirty pages after it, `cluster` at most. Those stay in memory. */
void cluster_write_with_neighbours(struct frame *victim);
