/* The x86 instructions that C has no words for. */
#pragma once

#include "lib/base.h"

static inline uint8_t in8(uint16_t port)
{
    uint8_t value;

    __asm__ volatile("inb %1, %0" : "=a"(value) : "Nd"(port));
    return value;
}

static inline uint16_t in16(uint16_t port)
{
    uint16_t value;

    __asm__ volatile("inw %1, %0" : "=a"(value) : "Nd"(port));
    return value;
}

static inline uint32_t in32(uint16_t port)
{
    uint32_t value;

    __asm__ volatile("inl %1, %0" : "=a"(value) : "Nd"(port));
    return value;
}

static inline void out8(uint16_t port, uint8_t value)
{
    __asm__ volatile("outb %0, %1" : : "a"(value), "Nd"(port) : "memory");
}

static inline void out16(uint16_t port, uint16_t value)
{
    __asm__ volatile("outw %0, %1" : : "a"(value), "Nd"(port) : "memory");
}

static inline void out32(uint16_t port, uint32_t value)
{
    __asm__ volatile("outl %0, %1" : : "a"(value), "Nd"(port) : "memory");
}

/* If set, this is told of each flush of the TLB: the address, or WHOLE_TLB. check=1 sets it. */
extern void (*cpu_flush_watcher)(uint32_t address);
#define WHOLE_TLB UINT32_MAX

static inline void cpu_tell_of_flush(uint32_t address)
{
    if (cpu_flush_watcher)
        cpu_flush_watcher(address);
}

void cpu_check_directory(uint32_t address); /* panics if CR3 cannot hold it */

/* CR2 holds the address of the latest page fault; CR3, that of the page directory. Writing CR3
 * empties the TLB. */
#define READ_CR(n)                                                                                 \
    ({                                                                                             \
        uint32_t value_;                                                                           \
        __asm__ volatile("mov %%cr" #n ", %0" : "=r"(value_));                                     \
        value_;                                                                                    \
    })
#define WRITE_CR(n, value)                                                                         \
    do {                                                                                           \
        uint32_t given_ = (uintptr_t)(value);                                                      \
        if ((n) == 3)                                                                              \
            cpu_check_directory(given_);                                                           \
        __asm__ volatile("mov %0, %%cr" #n : : "r"(given_) : "memory");                            \
        if ((n) == 3)                                                                              \
            cpu_tell_of_flush(WHOLE_TLB);                                                          \
    } while (0)

/* Drops one page's translation from the TLB
 * (Intel SDM 3A, "Invalidation of TLBs and Paging-Structure Caches"). */
static inline void cpu_flush_page(uint32_t address)
{
    __asm__ volatile("invlpg (%0)" : : "r"(address) : "memory");
    cpu_tell_of_flush(address);
}

static inline uint64_t cpu_time_stamp(void)
{
    return __builtin_ia32_rdtsc();
}

/* These move sixteen bytes at a time, with a register that is borrowed from the program. An
 * emulator runs that several times as fast as `rep`. `size` must be a multiple of 256. */
#define SIXTEEN_TIMES(code) ".irp n, 0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15\n" code "\n.endr"

static inline void cpu_zero(void *start, size_t size)
{
    uint8_t borrowed[16];

    __asm__ volatile("movups %%xmm0, %0; xorps %%xmm0, %%xmm0" : "=m"(borrowed));
    for (char *at = start; at < (char *)start + size; at += 256)
        __asm__ volatile(SIXTEEN_TIMES("movups %%xmm0, 16 * \\n(%0)") : : "r"(at) : "memory");
    __asm__ volatile("movups %0, %%xmm0" : : "m"(borrowed));
}

static inline void cpu_copy(char *to, const char *from, size_t size)
{
    uint8_t borrowed[16];

    __asm__ volatile("movups %%xmm0, %0" : "=m"(borrowed));
    for (const char *end = from + size; from < end; from += 256, to += 256)
        __asm__ volatile(SIXTEEN_TIMES("movups 16 * \\n(%1), %%xmm0; movups %%xmm0, 16 * \\n(%0)")
                         :
                         : "r"(to), "r"(from)
                         : "memory");
    __asm__ volatile("movups %0, %%xmm0" : : "m"(borrowed));
}

/* The kernel takes interrupts only where it waits for a device, and their handlers touch no page,
 * frame or slot. sti acts one instruction late, so none can slip in before the hlt. */
static inline void cpu_take_interrupts(void)
{
    __asm__ volatile("sti; nop; cli" : : : "memory");
}

static inline void cpu_await_interrupt(void)
{
    __asm__ volatile("sti; hlt; cli" : : : "memory");
}
