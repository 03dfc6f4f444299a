/* Standard input, output and error: the faultline command's own, or else the console. */
#pragma once

#include "kernel/linux/open_file.h"

void standard_io_open(void); /* as descriptors 0, 1 and 2 of the current process */
bool standard_io_is_console(void);

/* These take any open file. The second is ioctl, and may sleep. */
bool standard_io_is_terminal(const struct open_file *open);
int standard_io_control(const struct open_file *open, unsigned request, vaddr_t argument);

int output_write(unsigned stream, vaddr_t buffer, size_t size);  /* may sleep */
int output_put(unsigned stream, const char *bytes, size_t size); /* the kernel's; never sleeps */
