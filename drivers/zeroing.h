/* Fills many pages with zeros at once. A device does that faster than an emulated CPU can. */
#pragma once

#include "lib/address.h"

/* `bytes` is a multiple of the page size. Without the device, the CPU does the work. */
void zeroing_fill(void *start, size_t bytes);
