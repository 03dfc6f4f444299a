/* Standard input, output and error: the faultline command's own, or else the console. */
#pragma once

#include "lib/address.h"

void standard_io_open(void); /* as descriptors 0, 1 and 2 of the current process */
bool standard_io_is_console(void);

int output_write(unsigned stream, vaddr_t buffer, size_t size);  /* may sleep */
int output_put(unsigned stream, const char *bytes, size_t size); /* the kernel's; never sleeps */
