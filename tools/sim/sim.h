/* The simulator: a pager with no MMU and no disk, around the kernel's own pool and policy code. */
#pragma once

#include "tools/reader/reader.h"

/* Prints the lines of kernel/instruments/string_steps.h, tools/reader/reader.h and caveats.h. The
 * settings must be finished. */
void simulate(const struct input *input);
