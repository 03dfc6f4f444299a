/* Sorts traps into page faults, system calls, interrupts and programs' errors. */
#include "kernel/trap.h"

#include "drivers/cpu.h"
#include "drivers/link.h"
#include "drivers/pic.h"
#include "drivers/timer.h"
#include "kernel/clock.h"
#include "kernel/panic.h"
#include "kernel/process.h"
#include "kernel/syscall.h"
#include "kernel/user_memory.h"
#include "lib/format.h"
#include "mm/fault.h"
#include "mm/tick.h"

/* A page fault's error code (Intel SDM 3A, 4.7). */
#define ERROR_PRESENT 0x1
#define ERROR_WRITE   0x2

static void end_program(int signal, const struct trap_frame *frame, const char *why)
{
    notify("%s (process %d) ended: %s, at instruction 0x%08x", current->name, current->pid, why,
           (unsigned)frame->eip);
    process_kill(current, signal);
}

static const char *fault_reason(const struct fault *fault, enum fault_outcome outcome)
{
    if (outcome == FAULT_DISK_ERROR)
        return "the page cannot be read from the swap disk";
    if (outcome == FAULT_PAST_FILE)
        return "the page lies past the end of its file";
    if (outcome == FAULT_FORBIDDEN)
        return fault->region->protection ? "the page is read-only" : "the page allows no access";
    if (fault->address >= KERNEL_BASE)
        return "that is kernel memory";
    if (fault->address < USER_START)
        return "a null pointer";
    if (fault->address < STACK_LIMIT && STACK_LIMIT - fault->address <= STACK_GUARD)
        return "the stack has outgrown its 8 MiB";
    return "nothing is mapped there";
}

static void fault_failed(struct trap_frame *frame, const struct fault *fault,
                         enum fault_outcome outcome)
{
    char why[100];

    if (outcome == FAULT_NO_TABLE) {
        end_program(SIGKILL, frame, "the kernel has no memory left for its page tables");
    } else if (outcome == FAULT_DISK_ERROR || (outcome != FAULT_KILLED && from_user(frame))) {
        format(why, sizeof why, "cannot %s address 0x%08x: %s", fault->write ? "write" : "read",
               (unsigned)fault->address, fault_reason(fault, outcome));
        end_program(outcome == FAULT_UNMAPPED || outcome == FAULT_FORBIDDEN ? SIGSEGV : SIGBUS,
                    frame, why);
    }
    if (!from_user(frame))
        frame->eip = (uintptr_t)user_copy_failed; /* so the system call returns EFAULT */
}

static void on_page_fault(struct trap_frame *frame, vaddr_t address)
{
    if (!from_user(frame) && (!in_user_copy(frame->eip) || address >= KERNEL_BASE))
        panic_in_trap(frame, "the kernel touched address 0x%08x, which it has not mapped",
                      (unsigned)address);

    struct fault fault = {
        .space = current->space,
        .address = address,
        .write = frame->error & ERROR_WRITE,
        .was_present = frame->error & ERROR_PRESENT,
        .registers = {frame->eip, from_user(frame) ? frame->esp : 0, frame->eax, frame->ebx,
                      frame->ecx, frame->edx, frame->esi, frame->edi, frame->ebp},
    };
    /* A process that has been killed in a system call stops at the next page. */
    enum fault_outcome outcome = current->signal ? FAULT_KILLED : fault_handle(&fault);

    if (outcome != FAULT_SERVED && outcome != FAULT_RETRY)
        fault_failed(frame, &fault, outcome);
    else if (fault.needs_step && from_user(frame))
        frame->eflags |= FLAG_STEP;
}

static void on_instruction_done(struct trap_frame *frame)
{
    frame->eflags &= ~FLAG_STEP;
    instruction_stepped(current->space);
}

static void on_exception(const struct trap_frame *frame)
{
    if (!from_user(frame))
        panic_in_trap(frame, "the kernel caused exception %u", (unsigned)frame->vector);
    else if (frame->vector == TRAP_DIVIDE || frame->vector == TRAP_X87 || frame->vector == TRAP_SSE)
        end_program(SIGFPE, frame, "an arithmetic error, such as division by zero");
    else if (frame->vector == TRAP_BAD_OPCODE)
        end_program(SIGILL, frame, "an illegal instruction");
    else if (frame->vector == TRAP_BREAKPOINT)
        end_program(SIGTRAP, frame, "a breakpoint");
    else
        end_program(SIGSEGV, frame, "a privileged instruction, or a bad segment or alignment");
}

static void dispatch(struct trap_frame *frame)
{
    if (frame->vector == TRAP_PAGE_FAULT) {
        on_page_fault(frame, READ_CR(2));
    } else if (frame->vector == TRAP_SYSTEM_CALL) {
        on_instruction_done(frame);
        syscall(frame);
    } else if (frame->vector == TRAP_DEBUG) {
        on_instruction_done(frame);
    } else if (frame->vector == TRAP_NMI) {
        stop_for_host(frame);
    } else if (frame->vector < IRQ_VECTOR) {
        on_exception(frame);
    } else if (frame->vector < IRQ_VECTOR + IRQ_LINES) {
        pic_dispatch(frame->vector - IRQ_VECTOR);
    } else if (frame->vector == ALARM_VECTOR) {
        alarm_acknowledge();
    }
}

uint32_t trap(struct trap_frame *frame)
{
    if (from_user(frame))
        clock_leave_user();
    dispatch(frame);
    return from_user(frame) ? trap_prepare_return() : 0;
}

uint32_t trap_prepare_return(void)
{
    do {
        if (clock_catch_up()) {
            /* Time passes only as the program runs, so unless this trap is a page fault, it has got
             * past the instruction of its latest. */
            if (current->frame->vector != TRAP_PAGE_FAULT && !(current->frame->eflags & FLAG_STEP))
                instruction_done(current->space);
            yield();
        }
        pager_await_turn(current->space);
    } while (clock_is_behind()); /* as whoever ran meanwhile may have left it */
    if (current->signal)
        process_exit(current->signal);
    return clock_enter_user();
}
