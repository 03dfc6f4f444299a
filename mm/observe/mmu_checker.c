/* check=1: at each page fault, the kernel must see what the CPU sees. */
#include "drivers/cpu.h"
#include "mm/observe/checker.h"
#include "mm/observer.h"

static void check_decoding(const struct fault *fault, unsigned error)
{
    if (fault->address != READ_CR(2) || fault->was_present + 2u * fault->write != error % 4)
        panic("check failed: CR2 is 0x%08x and the error code is %u, but decode_fault gave address "
              "0x%08x, write=%d and was_present=%d",
              (unsigned)READ_CR(2), error, (unsigned)fault->address, fault->write,
              fault->was_present);
}

/* In physical addresses, as the MMU works. */
static void check_walk(const struct fault *fault)
{
    const pte_t all_rights = PTE_PRESENT | PTE_WRITABLE | PTE_USER;
    pte_t upper = fault->space->directory[fault->page >> 22];
    unsigned found = (uintptr_t)pte_find(fault->space, fault->page);
    paddr_t lower = (upper & ~0xfffu) | (fault->page >> 10 & 0xffc);

    if (READ_CR(3) != kernel_to_physical(fault->space->directory))
        panic("check failed: CR3 is 0x%08x, but the running process's page directory is at "
              "physical address 0x%08x",
              (unsigned)READ_CR(3), (unsigned)kernel_to_physical(fault->space->directory));
    if ((upper & all_rights) != all_rights || upper >= DEVICE_BASE - KERNEL_BASE)
        panic("check failed for page 0x%08x: its entry in the page directory is 0x%08x. That must "
              "have its table's physical address, and be present, writable and open to the program",
              (unsigned)fault->page, (unsigned)upper);
    if (found != KERNEL_BASE + lower)
        panic("check failed for page 0x%08x: the MMU uses the entry at physical address 0x%08x, "
              "whose pointer is 0x%08x, but directory_walk gave 0x%08x",
              (unsigned)fault->page, (unsigned)lower, (unsigned)(KERNEL_BASE + lower), found);
}

static void observe(const struct event *event)
{
    if (event->kind == EVENT_FAULT_DECODED)
        check_decoding(event->fault, event->number);
    else if (event->kind == EVENT_FAULT_BEGINS)
        check_walk(event->fault);
}

OBSERVER(mmu_checker) = {
    .settings = {{.value = &checks_wanted}},
    .group = "common",
    .needs_traps = true,
    .observe = HOOK(observe),
};
