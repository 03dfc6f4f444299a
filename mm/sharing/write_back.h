/* Writing a file's changed pages to the disk before they are evicted, for msync. */
#pragma once

#include "mm/space.h"

/* Writes each dirty page that the range maps with MAP_SHARED, whoever changed it, and waits until
 * all are written. The pages stay in memory. One that the disk cannot take stays dirty. */
void write_back_range(struct space *space, vaddr_t start, vaddr_t end);
