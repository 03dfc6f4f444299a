/* All of this goes to the console, which needs no interrupt, disk or memory. The faultline command
 * adds function names and lines to the backtrace. */
#include "kernel/panic.h"

#include "drivers/console.h"
#include "drivers/cpu.h"
#include "drivers/link.h"
#include "kernel/process.h"
#include "lib/format.h"
#include "mm/support/counters.h"

/* Without the faultline command, the cause must not scroll off the screen. */
#define MOST_CALLERS (link_present() ? 24 : 15)

static char cause[320];

static void print_registers(const struct trap_frame *frame)
{
    console_print("eax=%08x ebx=%08x ecx=%08x edx=%08x esi=%08x edi=%08x\n", (unsigned)frame->eax,
                  (unsigned)frame->ebx, (unsigned)frame->ecx, (unsigned)frame->edx,
                  (unsigned)frame->esi, (unsigned)frame->edi);
    console_print("eip=%08x ebp=%08x eflags=%08x cr2=%08x cr3=%08x\n", (unsigned)frame->eip,
                  (unsigned)frame->ebp, (unsigned)frame->eflags, (unsigned)READ_CR(2),
                  (unsigned)READ_CR(3));
}

static bool is_readable(uint32_t address)
{
    return (address >= KERNEL_BASE && address < DEVICE_BASE) || stack_has(address);
}

/* Each function saves its caller's ebp, just below the address that it will return to. */
static void print_backtrace(const struct trap_frame *frame)
{
    uint32_t ebp = frame->ebp;

    console_print("backtrace:\n  0x%08x\n", (unsigned)frame->eip);
    for (unsigned i = 0; i < MOST_CALLERS && is_readable(ebp) && is_readable(ebp + 7); i++) {
        const uint32_t *saved = (const uint32_t *)ebp;

        if (saved[1])
            console_print("  0x%08x\n", (unsigned)saved[1] - 1); /* within the call */
        ebp = saved[0];
    }
}

static _Noreturn void stop(const char *headline, const struct trap_frame *frame)
{
    static bool stopping;

    console_print("%s: %s\n", headline, cause);
    if (!stopping) {
        stopping = true;
        if (!from_user(frame)) {
            print_registers(frame);
            print_backtrace(frame);
        }
        link_flush();
    }
    halt();
}

void panic(const char *pattern, ...)
{
    struct trap_frame here = {0};

    __asm__ volatile("mov %%eax, %0; mov %%ebx, %1; mov %%ecx, %2; mov %%edx, %3;"
                     "mov %%esi, %4; mov %%edi, %5"
                     : "=m"(here.eax), "=m"(here.ebx), "=m"(here.ecx), "=m"(here.edx),
                       "=m"(here.esi), "=m"(here.edi));
    here.eflags = __builtin_ia32_readeflags_u32();
    here.eip = (uintptr_t)__builtin_return_address(0) - 1;
    here.ebp = *(uint32_t *)__builtin_frame_address(0);
    FORMAT_ARGUMENTS(cause, sizeof cause, pattern);
    stop("panic", &here);
}

void panic_in_trap(const struct trap_frame *frame, const char *pattern, ...)
{
    FORMAT_ARGUMENTS(cause, sizeof cause, pattern);
    stop("panic", frame);
}

void stop_for_host(const struct trap_frame *frame)
{
    if (current)
        format(cause, sizeof cause,
               "%s (process %d) was at instruction 0x%08x%s, after %llu faults", current->name,
               current->pid, (unsigned)current->frame->eip,
               from_user(frame) ? "" : ", in the kernel", totals.faults);
    else
        format(cause, sizeof cause, "the kernel was still starting");
    stop("stopped", frame);
}
