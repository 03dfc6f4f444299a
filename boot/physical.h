/* For the assembly that runs before paging is on. It must use physical addresses, although the
 * kernel is linked at KERNEL_BASE (lib/address.h). */
#pragma once

#define KERNEL_BASE     0xc0000000
#define PHYSICAL(label) (-KERNEL_BASE + (label))
