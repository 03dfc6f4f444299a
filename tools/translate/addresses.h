/* Each address is looked up in the TLB, and then in the page table. */
#pragma once

#include "tools/explain/list.h"
#include "tools/translate/layout.h"

typedef LIST(uint64_t) address_list;
extern address_list addresses;

void addresses_check(const struct start_input *tables); /* and the pages of those tables */
void addresses_print(void);
void addresses_show(void);
