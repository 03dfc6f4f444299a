/* `run --save`: sends files to the faultline command when the run has ended. */
#pragma once

#include "kernel/files.h"

/* `wanted` has their names, each ending in a zero byte. The disk must be idle. For each, a line of
 * results says `saved SIZE`, and that many bytes are in STREAM_FILES; or it says `unsaved SIZE
 * REASON`, and those bytes are to be thrown away. */
void files_save(const struct file *wanted);
