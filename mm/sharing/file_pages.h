/* What a fault does differently in a region that maps an object: a file, or shared memory. Nothing
 * here sleeps. */
#pragma once

#include "mm/page_in.h"

/* Does the page lie within the object? If so, the object now has an entry for it. */
enum fault_outcome file_check_access(const struct fault *fault);

/* The entry that knows where the page is. Its `kind` holds if that names no frame and no slot. */
struct place file_place(const struct fault *fault);

/* For a page that is IN_FILE: gives it the frame, and starts to read it. */
void file_start_read(const struct fault *fault, struct frame *frame, const struct place *place);

extern uint64_t page_ins_from_files; /* the rest of totals.page_ins came from swap */
