/* The calls by which a fault gives the mechanisms their turn. mechanism.h has the hooks. */
#pragma once

#include "mm/page_in.h"
#include "mm/support/hooks.h"

struct frame *mechanisms_find_page(const struct fault *fault);

/* Starts the read of an attached frame, and of any that mechanisms add. May sleep. */
void mechanisms_start_read(const struct fault *fault, struct frame *frame,
                           const struct place *place);
void mechanisms_read_failed(const struct fault *fault, const struct place *place);

void mechanisms_after_fault(const struct fault *fault, enum fault_outcome outcome);
