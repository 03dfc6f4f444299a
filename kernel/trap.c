/* Sorts traps into page faults, system calls, interrupts and programs' errors. */
#include "kernel/trap.h"

#include "drivers/cpu.h"
#include "drivers/link.h"
#include "drivers/pic.h"
#include "drivers/timer.h"
#include "drivers/watchpoints.h"
#include "kernel/clock.h"
#include "kernel/linux/locking.h"
#include "kernel/panic.h"
#include "kernel/process.h"
#include "kernel/syscall.h"
#include "kernel/user_memory.h"
#include "lib/format.h"
#include "mm/allocation/tick.h"
#include "mm/fault.h"
#include "mm/observer.h"

/* A page fault's error code (Intel SDM 3A, "Page-Fault Exceptions"). */
#define ERROR_PRESENT 0x1
#define ERROR_WRITE   0x2

/* A program's own error: its handler gets the signal, or else it ends, with a note. */
static void signal_error(struct signal_info info, const struct trap_frame *frame, const char *why)
{
    if (from_user(frame) && signal_raise(info))
        return;
    notify("%s (process %d) ended: %s, at instruction 0x%08x", current->name, current->pid, why,
           (unsigned)frame->eip);
    process_kill(current, info.number);
}

static const char *fault_reason(const struct fault *fault, enum fault_outcome outcome)
{
    if (outcome == FAULT_DISK_ERROR)
        return "the page cannot be read from the swap disk";
    if (outcome == FAULT_PAST_FILE)
        return "the page lies past the end of its file";
    if (fault->region)
        return fault->region->protection ? "the page is read-only" : "the page allows no access";
    if (fault->address >= KERNEL_BASE)
        return "that is kernel memory";
    if (fault->address < USER_START)
        return "a null pointer";
    if (fault->address < STACK_LIMIT && STACK_LIMIT - fault->address <= STACK_GUARD &&
        fault->registers.esp < STACK_LIMIT + PAGE_SIZE) /* or else it has run off a mapping */
        return "the stack has outgrown its 8 MiB";
    return "nothing is mapped there";
}

static void fault_failed(struct trap_frame *frame, const struct fault *fault,
                         enum fault_outcome outcome)
{
    char why[100];

    if (!from_user(frame) && fault->region && fault->region->kind == REGION_WINDOW) {
        current->window_error = outcome == FAULT_DISK_ERROR ? -EIO : -ENOSPC;
        if (outcome == FAULT_DISK_ERROR)
            notify("%s (process %d) gets EIO: a page of /%s cannot be read from the swap disk",
                   current->name, current->pid, fault->region->object->name);
    } else if (outcome == FAULT_NO_TABLE) {
        signal_error((struct signal_info){SIGKILL}, frame,
                     "the kernel has no memory left for its page tables");
    } else if (outcome == FAULT_DISK_ERROR || (outcome != FAULT_KILLED && from_user(frame))) {
        struct signal_info info = {SIGBUS, 0, BUS_ADRERR, {fault->address}};

        if (outcome == FAULT_UNMAPPED || outcome == FAULT_FORBIDDEN)
            info = (struct signal_info){
                SIGSEGV, 0, fault->region ? SEGV_ACCERR : SEGV_MAPERR, {fault->address}};
        format(why, sizeof why, "cannot %s address 0x%08x: %s", fault->write ? "write" : "read",
               (unsigned)fault->address, fault_reason(fault, outcome));
        signal_error(info, frame, why);
    }
    if (!from_user(frame))
        frame->eip = (uintptr_t)user_copy_failed; /* so the system call returns EFAULT */
}

/* What the CPU has reported, in CR2 and in the error code. */
static struct fault decode_fault(const struct trap_frame *frame)
{
    return (struct fault){
        .address = READ_CR(2),
        .write = frame->error & ERROR_WRITE,
        .was_present = frame->error & ERROR_PRESENT,
    };
}

static _Noreturn void on_kernel_bug(const struct trap_frame *frame, uint32_t address)
{
    stack_check_overflow(frame, address);
    panic_in_trap(frame, "the kernel touched address 0x%08x: %s", (unsigned)address,
                  address < PAGE_SIZE ? "a null pointer" : "a wild pointer");
}

static void on_page_fault(struct trap_frame *frame)
{
    if (!from_user(frame) && (!in_user_copy(frame->eip) || READ_CR(2) >= KERNEL_BASE))
        on_kernel_bug(frame, READ_CR(2));

    struct fault fault = decode_fault(frame);
    OBSERVE_TRAP(EVENT_FAULT_DECODED, .number = frame->error, .fault = &fault);
    fault.space = current->space;
    fault.registers = (struct registers){frame->eip, from_user(frame) ? frame->esp : 0,
                                         frame->eax, frame->ebx,
                                         frame->ecx, frame->edx,
                                         frame->esi, frame->edi,
                                         frame->ebp};

    /* A process that has been killed in a system call stops at the next page. */
    enum fault_outcome outcome = current->signal ? FAULT_KILLED : fault_handle(&fault);

    if (outcome != FAULT_SERVED && outcome != FAULT_RETRY)
        fault_failed(frame, &fault, outcome);
    else if (fault.needs_step && from_user(frame))
        frame->eflags |= FLAG_STEP;
    if (outcome == FAULT_SERVED && current->locks_new_pages &&
        region_at(fault.space, fault.page)->kind == REGION_STACK)
        lock_if_allowed(fault.page);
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
        signal_error(
            (struct signal_info){SIGFPE, 0, frame->vector ? FPE_FLTINV : FPE_INTDIV, {frame->eip}},
            frame, "an arithmetic error, such as division by zero");
    else if (frame->vector == TRAP_BAD_OPCODE)
        signal_error((struct signal_info){SIGILL, 0, ILL_ILLOPN, {frame->eip}}, frame,
                     "an illegal instruction");
    else if (frame->vector == TRAP_BREAKPOINT)
        signal_error((struct signal_info){SIGTRAP, 0, SI_KERNEL}, frame, "a breakpoint");
    else
        signal_error((struct signal_info){SIGSEGV, 0, SI_KERNEL}, frame,
                     "a privileged instruction, or a bad segment or alignment");
}

static void dispatch(struct trap_frame *frame)
{
    if (frame->vector == TRAP_PAGE_FAULT) {
        on_page_fault(frame);
    } else if (frame->vector == TRAP_SYSTEM_CALL) {
        on_instruction_done(frame);
        syscall(frame);
    } else if (frame->vector == TRAP_DEBUG && !from_user(frame)) {
        watchpoints_trap();
    } else if (frame->vector == TRAP_DEBUG) {
        on_instruction_done(frame);
    } else if (frame->vector == TRAP_NMI) {
        stop_for_host(frame);
    } else if (frame->vector < IRQ_VECTOR) {
        on_exception(frame);
    } else if (frame->vector < IRQ_VECTOR + IRQ_LINES) {
        pic_dispatch(frame->vector - IRQ_VECTOR);
        if (from_user(frame))
            clock_keep_host_informed();
    } else if (frame->vector == ALARM_VECTOR) {
        clock_alarm_rang();
    }
}

/* Ticks, turns and signals. May sleep, or end the process. */
static void do_what_is_due(void)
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
    } while (signal_deliver() || clock_is_behind()); /* others may have run meanwhile */
    if (current->signal)
        process_exit(current->signal);
}

/* The host decides when most interrupts come. Under the virtual clock, they must change nothing,
 * so at an interrupt only a signal that is already pending counts, and no timer is checked. */
static inline bool signals_are_checked(void)
{
    uint32_t vector = current->frame->vector;

    return !settings.virtual_clock || vector < IRQ_VECTOR || vector == TRAP_SYSTEM_CALL ||
           signal_is_ready(current);
}

static inline bool anything_is_due(void)
{
    return clock_is_behind() || current->signal ||
           load_is_unsettled(&current->space->load_control) ||
           (signal_may_be_due(current) && signals_are_checked());
}

ALWAYS_INLINE uint32_t trap_prepare_return(void)
{
    if (anything_is_due())
        do_what_is_due();
    OBSERVE_TRAP(EVENT_PROGRAM_RESUMES);
    return clock_enter_user();
}

uint32_t trap(struct trap_frame *frame)
{
    if (from_user(frame)) {
        clock_leave_user();
        OBSERVE_TRAP(EVENT_PROGRAM_TRAPS);
    }
    dispatch(frame);
    return from_user(frame) ? trap_prepare_return() : 0;
}
