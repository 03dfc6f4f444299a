/* A small and quick compressor for one page. It finds runs of words that the page has had before.
 */
#pragma once

#include "lib/address.h"

/* Returns how many bytes it stored at `to`: a multiple of 4, and never 0. If they would be more
 * than `room`, it returns 0, and those `room` bytes hold nothing of use. */
size_t page_compress(const void *page, void *to, size_t room);

/* Fills the page from what page_compress stored, which may have been copied elsewhere since. */
void page_expand(const void *from, void *page);
