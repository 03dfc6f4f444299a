/* Every guest file starts with this one (mk/toolchain.mk). gcc's <stdint.h> takes its types from
 * these macros, and i686-elf-gcc makes them long. With int, %u prints a uint32_t on every host. */
#pragma once

#undef __INT32_TYPE__
#undef __UINT32_TYPE__
#undef __INT32_MAX__
#undef __UINT32_MAX__

#define __INT32_TYPE__  int
#define __UINT32_TYPE__ unsigned int
#define __INT32_MAX__   0x7fffffff
#define __UINT32_MAX__  0xffffffffU
