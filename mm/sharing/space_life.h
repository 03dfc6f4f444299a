/* The life of an address space: created or copied, switched to, cleared, destroyed. */
#pragma once

#include "mm/space.h"

/* These two return NULL if memory is short. A copy shares every page until one side writes. */
struct space *space_create(int pid);
struct space *space_copy(struct space *parent, int pid);

void space_activate(struct space *space); /* has the MMU use it; NULL for the kernel's alone */
void space_clear(struct space *space);    /* unmaps everything */
void space_destroy(struct space *space);  /* which must have no isolated range */
