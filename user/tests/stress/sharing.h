/* The stress program's second model: a file, its mappings, shared memory, and signal handlers. */
#pragma once

#include "lib/base.h"

/* Each process has all of these for itself. After a fork, this lets go of the parent's. */
void sharing_begin(uint64_t seed);
void sharing_operate(void); /* does one random thing */
uint32_t sharing_end(void); /* checks every page, and returns a digest of them */

int nameless_file(bool by_unlinking); /* or else by memfd_create */

/* For what a read or write returns. A lost page ends the process, as it does in a mapping. */
void expect_whole_page(int result);
