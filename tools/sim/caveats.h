/* Finds the reasons why a replay's counts may not be those of `faultline run`. Each is a line:
 *
 *   caveat  TEXT      where the text ends the sentence "The counts may differ, because ..." */
#pragma once

#include "lib/base.h"

/* For a replay under other settings than the trace's. Call the first after each reference. */
void caveats_note_reference(uint32_t page, bool fault, bool restart);
void caveats_end_instruction(void);

void caveats_report(bool same_settings);
