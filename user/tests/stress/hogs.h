/* The stress program's hogs. Each runs in a child, and takes frames and slots through a file that
 * has no name, until it is killed. So they are for Faultline only, with a small swap disk. */
#pragma once

#include "lib/base.h"

_Noreturn void hog_by_mapping(int file);

/* Writes until the file is refused, and then counts how many more pages of its own it gets. */
_Noreturn void hog_by_writing(int file, volatile uint32_t *more_pages);
