/* What a run says at its end about its policy and its settings, for tools/explain/. The kernel and
 * the simulator share this code. Each line is a keyword and its fields, with tabs between.
 *
 *   policy   NAME SHOWS-HAND USES-TICKS BY-LAST-USE VALUE-BITS VALUE-OFFSET VALUE-NAME
 *   tlb      SETS WAYS                 if there is one
 *   setting  NAME VALUE IN-TITLE       IN-TITLE is 1 for the policy's options that are numbers */
#pragma once

#include "mm/policy.h"

void setup_report(void);

bool policy_goes_by_last_use(void);

/* Tables add the offset to a frame's value. If it has bits, they show it in binary. */
unsigned policy_value_bits(void);
unsigned policy_value_offset(void);

/* Its value as a user would type it, or "" while it is automatic. The next call overwrites it. */
const char *setting_text(const struct setting *setting);
