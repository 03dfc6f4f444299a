/* Pages, the kinds of address, and the map of every virtual address space:
 *
 *   0x00010000  USER_START    the program's text and data, then its heap, growing up
 *               ...           mmap regions, growing down
 *   0xbf800000  STACK_LIMIT   the stack, growing down to here
 *   0xc0000000  KERNEL_BASE   all physical memory, in order, for the kernel alone
 *   0xfec00000  DEVICE_BASE   the interrupt controller's registers
 *   0xff000000  STACKS_BASE   the kernel's stacks
 */
#pragma once

#include "lib/base.h"

typedef uint32_t paddr_t; /* a physical address */
typedef uint32_t vaddr_t; /* a virtual address in a program */
typedef uint32_t slot_t;  /* a page-sized place on the swap disk */
typedef uint32_t pte_t;   /* an entry of a page table: see mm/page_table.h */

#define NO_SLOT 0 /* slot 0 holds the disk's signature, never a page */

#define PAGE_SIZE   4096u
#define USER_START  0x00010000u
#define STACK_LIMIT 0xbf800000u
#define STACK_GUARD 0x00100000u /* left unmapped below that, to catch an overflow */
#define KERNEL_BASE 0xc0000000u
#define DEVICE_BASE 0xfec00000u
#define STACKS_BASE 0xff000000u

static inline vaddr_t page_start(vaddr_t address)
{
    return ROUND_DOWN(address, PAGE_SIZE);
}

static inline size_t pages_for(size_t bytes)
{
    return ROUND_UP(bytes, PAGE_SIZE) / PAGE_SIZE;
}

static inline void *physical_to_kernel(paddr_t address)
{
    return (void *)(uintptr_t)(address + KERNEL_BASE);
}

static inline paddr_t kernel_to_physical(const void *pointer)
{
    return (uintptr_t)pointer - KERNEL_BASE;
}
