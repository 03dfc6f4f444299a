/* The parts of cpu.h that are not inline. */
#include "drivers/cpu.h"

#include "lib/address.h"
#include "lib/upcalls.h"

void (*cpu_flush_watcher)(uint32_t address);

/* Afterwards it is too late to say anything: the CPU cannot find the kernel, and resets. */
void cpu_check_directory(uint32_t address)
{
    if (!address || address >= DEVICE_BASE - KERNEL_BASE)
        panic("CR3 needs the page directory's physical address, but 0x%08x is %s",
              (unsigned)address,
              address >= KERNEL_BASE ? "a virtual address"
                                     : "no directory's. Was it made from a null pointer?");
}
