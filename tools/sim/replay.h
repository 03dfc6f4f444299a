/* Replays a trace from run --trace.
 *
 * Under the settings that it was recorded with, the replay follows the run through every fault,
 * and so repeats it. Under any others, nobody knows when the ticks would fall, and the trace is
 * taken as a plain string. */
#pragma once

#include "tools/reader/reader.h"

void replay_note_defaults(void);             /* before any setting is assigned */
void replay_init(const struct input *input); /* before the policy has run */
void replay_take_steps(const step_t *steps, size_t count);
void replay_finish(void); /* reports the lines of caveats.h */
