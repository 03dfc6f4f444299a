/* How many tables each level needs for the pages in use, and how large they are. */
#pragma once

#include "tools/translate/layout.h"

void cost_use_page(uint64_t page);
void cost_use_ranges(const char *text, unsigned bare_base); /* as --mapped gives them */
void cost_settle(void);

void cost_print(void);
void cost_show(void);
