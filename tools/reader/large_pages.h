/* --page-size, for our own trace: neighbouring pages are merged. The trace's own are "small". */
#pragma once

#include "lib/base.h"

void large_pages_open(uint64_t size); /* or refuses it */
void large_pages_refer(uint64_t small, bool write);
void large_pages_free(uint64_t small); /* a large page is freed with the last of its small ones */
