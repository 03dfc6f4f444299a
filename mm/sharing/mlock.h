/* Locked pages. A frame that any page has locked is in no pool, so no policy can choose it. */
#pragma once

#include "mm/frame.h"

/* To be locked, the page must be in a usable frame. */
void lock_set(struct mapping *mapping, bool locked);

unsigned locked_pages(void); /* in all spaces; a shared frame counts for each lock on it */
