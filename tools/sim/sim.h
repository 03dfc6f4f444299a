/* The simulator: a pager with no MMU and no disk, around the kernel's own pool and policy code. */
#pragma once

#include "tools/reader/reader.h"

/* Prints the lines of mm/steps.h and of tools/reader/reader.h. The settings must be finished. */
void simulate(const struct input *input);
