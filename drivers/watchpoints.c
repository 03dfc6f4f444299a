/* DR0 to DR3 hold the addresses, DR7 turns them on, and DR6 says which were touched
 * (Intel SDM 3B, "Debug Registers"). */
#include "drivers/watchpoints.h"

#define ALL_ENABLED     0x00000055u
#define ALL_WORD_ACCESS 0xffff0000u /* each is for reads and writes of four bytes */
#define TOUCHED         0xfu

#define WRITE_DR(n, value) __asm__ volatile("mov %0, %%dr" #n : : "r"(value) : "memory")

static watchpoint_handler *on_touch;

void watchpoints_set(const uint32_t *const words[WATCHPOINTS], watchpoint_handler *handler)
{
    on_touch = handler;
    WRITE_DR(0, words[0]);
    WRITE_DR(1, words[1]);
    WRITE_DR(2, words[2]);
    WRITE_DR(3, words[3]);
    WRITE_DR(7, ALL_WORD_ACCESS | ALL_ENABLED);
}

void watchpoints_clear(void)
{
    WRITE_DR(7, 0);
}

void watchpoints_trap(void)
{
    uint32_t status;

    __asm__ volatile("mov %%dr6, %0" : "=r"(status));
    WRITE_DR(6, status & ~TOUCHED); /* the CPU need not clear them */
    on_touch(status & TOUCHED);
}
