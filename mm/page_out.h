/* Writing dirty pages to the swap disk. policy.h declares frame_schedule_write, which starts a
 * write and leaves the page in memory. */
#pragma once

#include "mm/fault.h"

/* Writes a fault's hidden victim, and sleeps until that is done. False if it is still dirty and
 * cannot be written: nobody maps it any more, or no slot will take it. */
bool page_out(struct fault *fault, struct frame *victim);
