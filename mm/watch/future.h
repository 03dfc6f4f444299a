/* The future, for OPT: a list of the references that an earlier run made. */
#pragma once

#include "mm/policy.h"
#include "mm/sharing/object.h"

void future_init(const struct object *file); /* of struct future_entry */

/* Moves on to the next reference, which is to `page`. If the list disagrees, the run has departed
 * from it, and from then on no page has a next use. */
void future_advance(page_id_t page);
void future_rewind(void); /* forgets the references so far */

/* At the end: tells the user, and returns true, unless the run made just the listed references. */
bool future_report_departure(void);
