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
    if (fault->space || fault->page || fault->region || fault->pool || fault->entry_before ||
        fault->needs_step)
        panic("check failed: decode_fault gave a fault with a field that is not set. All but "
              "address, write and was_present must be 0, and a local variable does not start so");
}

/* As the latest fault began, if its page had no table. */
static const struct fault *lacked_table;
static size_t memory_before;

/* All that the kernel has allocated since is the new table, unless the page is an object's. */
static void check_new_table(const struct fault *fault)
{
    size_t taken = kmem_in_use() - memory_before;
    size_t needed = sizeof(struct page_table) + working_sets_kept() * PAGE_SIZE;

    if (fault == lacked_table && !fault->region->object && taken != needed)
        panic("check failed for page 0x%08x: its new page table has the wrong size. It took %zu "
              "bytes from kmem_allocate_for_fault, but table_bytes() is %zu",
              (unsigned)fault->page, taken, needed);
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
    if (page_start(upper) == kernel_to_physical(NULL))
        panic("check failed for page 0x%08x: its entry in the page directory was made from a null "
              "pointer. When there is no memory for a table, pte_create must return NULL",
              (unsigned)fault->page);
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
    const struct fault *fault = event->fault;

    if (event->kind == EVENT_FAULT_DECODED) {
        check_decoding(fault, event->number);
        lacked_table = active_space->directory[fault->address >> 22] ? NULL : fault;
        memory_before = kmem_in_use();
    } else if (event->kind == EVENT_FAULT_BEGINS) {
        check_walk(fault);
        check_new_table(fault);
        lacked_table = NULL;
    }
}

OBSERVER(mmu_checker) = {
    .settings = {{.value = &checks_wanted}},
    .group = "common",
    .needs_traps = true,
    .observe = HOOK(observe),
};
