/* The checker, for check=1: page tables, frames, the reverse map, pools and slots must all tell the
 * same story. A violation is a panic that names the page and the rule. */
#pragma once

#include "mm/fault.h"

void check_everything(void);

/* After each fault. It checks every time at first, then as often as the cost allows. */
void check_now_and_then(void);

/* After each fault. Some instruction must end from time to time. */
void check_progress(struct fault *fault);

/* Before a process is killed so that this fault can have a frame. There must be no other way. */
void check_kill_is_needed(const struct fault *fault);
