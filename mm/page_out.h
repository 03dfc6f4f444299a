/* Writing dirty pages to the swap disk. */
#pragma once

#include "mm/fault.h"

/* Writes a fault's hidden victim, and sleeps until that is done. False if it is still dirty and
 * cannot be written: nobody maps it any more, or no slot will take it. */
bool page_out(struct fault *fault, struct frame *victim);

/* Starts writing dirty frames, in as few requests as their slots allow. None may be being written
 * already, and swap must have room for all. It reorders the array. Never sleeps. */
void page_out_start(struct frame **frames, unsigned count);
