/* What is said about a run's TLB. The run must have one. */
#pragma once

#include "tools/explain/run.h"

const char *tlb_entry_name(const struct run *run, uint32_t entry); /* "2", or "set 0, way 2" */
const char *tlb_total(const struct run *run);

/* For a reference: what its look-up found, and what the TLB lost. The second may be "". */
const char *tlb_finding(const struct run *run, const struct step *step);
const char *tlb_losses(const struct run *run, const struct step *step);
