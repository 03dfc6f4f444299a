/* Help for a policy that has a bug: a place for its printf, and plain words for its crash. */
#pragma once

/* Call it first. printf then writes to the descriptor that FAULTLINE_PRINTF names, or else to
 * standard error, and only result_print writes to the real standard output. */
void debugging_init(void);
