/* crash CASE: each way for a program to go wrong. It alone is ended, by Linux's signal. */
#include "user/runtime/cases.h"

/* Accesses that the compiler can neither drop nor see through. */
static void load(vaddr_t address)
{
    __asm__ volatile("cmpb $0, (%0)" : : "r"(address) : "cc", "memory");
}

static void store(vaddr_t address)
{
    __asm__ volatile("movb $0, (%0)" : : "r"(address) : "memory");
}

static void jump(vaddr_t address)
{
    __asm__ volatile("jmp *%0" : : "r"(address));
}

FATAL_CASE(null, SIGSEGV)
{
    load(0);
}

FATAL_CASE(write_null, SIGSEGV)
{
    store(0);
}

FATAL_CASE(write_text, SIGSEGV)
{
    store((vaddr_t)main);
}

FATAL_CASE(read_kernel, SIGSEGV)
{
    load(KERNEL_TEXT);
}

FATAL_CASE(write_kernel, SIGSEGV)
{
    store(KERNEL_TEXT);
}

FATAL_CASE(read_device, SIGSEGV)
{
    load(DEVICE_BASE);
}

FATAL_CASE(jump_to_kernel, SIGSEGV)
{
    jump(KERNEL_TEXT);
}

FATAL_CASE(jump_to_null, SIGSEGV)
{
    jump(0);
}

/* The page was in the TLB a moment before. */
FATAL_CASE(use_after_unmap, SIGSEGV)
{
    char *page = map_stamped(1);

    munmap(page, PAGE_SIZE);
    load((vaddr_t)page);
}

FATAL_CASE(write_after_protect, SIGSEGV)
{
    char *page = map_stamped(1);

    mprotect(page, PAGE_SIZE, PROT_READ);
    store((vaddr_t)page);
}

FATAL_CASE(stack_overflow, SIGSEGV)
{
    __asm__ volatile("1: sub $0x10000, %esp\n"
                     "   call 1b");
}

/* On Faultline, the first mapping ends at the gap that catches that. */
FATAL_CASE(past_mapping, SIGSEGV)
{
    store(STACK_LIMIT - STACK_GUARD);
}

FATAL_CASE(bad_stack, SIGSEGV)
{
    __asm__ volatile("mov %0, %%esp\n"
                     "push %%eax"
                     :
                     : "i"(KERNEL_TEXT));
}

FATAL_CASE(divide, SIGFPE)
{
    __asm__ volatile("div %0" : : "c"(0) : "eax", "edx");
}

FATAL_CASE(illegal, SIGILL)
{
    __asm__ volatile("ud2");
}

FATAL_CASE(privileged, SIGSEGV)
{
    __asm__ volatile("hlt");
}

FATAL_CASE(interrupts_off, SIGSEGV)
{
    __asm__ volatile("cli");
}

/* Were this gate open to programs, the kernel would take it for a page fault. */
FATAL_CASE(forged_fault, SIGSEGV)
{
    __asm__ volatile("int $14");
}

FATAL_CASE(breakpoint, SIGTRAP)
{
    __asm__ volatile("int3");
}

FATAL_CASE(abort, SIGABRT)
{
    kill(getpid(), SIGABRT);
}
