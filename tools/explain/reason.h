/* Why a step's victim was chosen. */
#pragma once

#include "tools/explain/run.h"

/* Whole sentences, of which the first has no capital letter yet. The step must have a victim. */
const char *reason_for(const struct run *run, const struct step *step);
