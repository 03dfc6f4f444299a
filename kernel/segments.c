/* The descriptor tables (Intel SDM 3A, "Segment Descriptors", "IDT Descriptors" and
 * "Task-State Segment (TSS)"). */
#include "kernel/segments.h"

#include "drivers/cpu.h"
#include "kernel/panic.h"
#include "kernel/stacks.h"
#include "mm/page_table.h"

#define PRESENT 0x80
#define RING_3  0x60

#define CODE_SEGMENT   (PRESENT | 0x1a)
#define DATA_SEGMENT   (PRESENT | 0x12)
#define TASK_SEGMENT   (PRESENT | 0x09)
#define TASK_GATE      (PRESENT | 0x05)
#define INTERRUPT_GATE (PRESENT | 0x0e) /* which turns interrupts off */

#define IN_PAGES_32_BIT 0xcull

#define RESCUE_STATE (8 * (FIRST_TLS + TLS_COUNT))

static uint64_t segments[RESCUE_STATE / 8 + 1];
static uint64_t gates[TRAP_VECTORS];

static struct task_state {
    uint32_t previous, esp0, ss0, other_stacks[4];
    uint32_t cr3, eip, eflags, eax, ecx, edx, ebx, esp, ebp, esi, edi, es, cs, ss, ds, fs, gs, ldt;
    uint16_t trap, port_map; /* past the end: no program may use any port */
} task_state = {.ss0 = KERNEL_DATA, .port_map = sizeof task_state}, rescue_state;

struct __attribute__((packed)) table_register {
    uint16_t limit;
    void *base;
};

static uint64_t segment(uint64_t base, uint64_t limit, uint64_t access, uint64_t flags)
{
    return (limit & 0xffff) | (base & 0xffffff) << 16 | access << 40 | limit >> 16 << 48 |
           flags << 52 | base >> 24 << 56;
}

static uint64_t whole_space(vaddr_t base, unsigned access)
{
    return segment(base, 0xfffff, access, IN_PAGES_32_BIT);
}

static uint64_t gate(unsigned vector)
{
    uint64_t entry = (uintptr_t)trap_entries[vector];
    bool open_to_programs = vector == TRAP_SYSTEM_CALL || vector == TRAP_BREAKPOINT;
    uint64_t access = INTERRUPT_GATE | (open_to_programs ? RING_3 : 0);

    return (entry & 0xffff) | KERNEL_CODE << 16 | access << 40 | entry >> 16 << 48;
}

/* The CPU has saved the registers of the code that failed in `task_state`. */
static _Noreturn void on_double_fault(void)
{
    const struct task_state *saved = &task_state;
    struct trap_frame frame = {.edi = saved->edi,
                               .esi = saved->esi,
                               .ebp = saved->ebp,
                               .ebx = saved->ebx,
                               .edx = saved->edx,
                               .ecx = saved->ecx,
                               .eax = saved->eax,
                               .eip = saved->eip,
                               .eflags = saved->eflags};

    stack_check_overflow(&frame, READ_CR(2));
    panic_in_trap(&frame, "a double fault: the CPU could not start the handler of a trap");
}

/* A stack that has overflowed has no room for a trap frame, so its page fault becomes a double
 * fault. Only a switch of task can give that a stack of its own
 * (Intel SDM 3A, "Interrupt Tasks"). */
static void prepare_rescue(void)
{
    static _Alignas(16) char stack[PAGE_SIZE];

    rescue_state = (struct task_state){.cr3 = kernel_to_physical(kernel_directory),
                                       .eip = (uintptr_t)on_double_fault,
                                       .esp = (uintptr_t)stack + sizeof stack,
                                       .cs = KERNEL_CODE,
                                       .ss = KERNEL_DATA,
                                       .ds = KERNEL_DATA,
                                       .es = KERNEL_DATA};
    segments[RESCUE_STATE / 8] =
        segment((uintptr_t)&rescue_state, sizeof rescue_state - 1, TASK_SEGMENT, 0);
    gates[TRAP_DOUBLE] = RESCUE_STATE << 16 | (uint64_t)TASK_GATE << 40;
}

void segments_init(void)
{
    segments[KERNEL_CODE / 8] = whole_space(0, CODE_SEGMENT);
    segments[KERNEL_DATA / 8] = whole_space(0, DATA_SEGMENT);
    segments[USER_CODE / 8] = whole_space(0, CODE_SEGMENT | RING_3);
    segments[USER_DATA / 8] = whole_space(0, DATA_SEGMENT | RING_3);
    segments[TASK_STATE / 8] =
        segment((uintptr_t)&task_state, sizeof task_state - 1, TASK_SEGMENT, 0);
    for (unsigned vector = 0; vector < TRAP_VECTORS; vector++)
        gates[vector] = gate(vector);
    prepare_rescue();

    __asm__ volatile("lgdt %0; lidt %1; ljmp %2, $1f; 1: mov %w3, %%ss; ltr %w4;"
                     "mov %w5, %%ds; mov %w5, %%es; mov %w5, %%fs; mov %w5, %%gs"
                     :
                     : "m"((struct table_register){sizeof segments - 1, segments}),
                       "m"((struct table_register){sizeof gates - 1, gates}), "i"(KERNEL_CODE),
                       "r"(KERNEL_DATA), "r"(TASK_STATE), "r"(USER_DATA)
                     : "memory");
}

void segments_set_kernel_stack(void *top)
{
    task_state.esp0 = (uintptr_t)top;
}

/* They are always valid, so reloading a program's segment registers can never fault. */
void segments_set_tls(const vaddr_t bases[TLS_COUNT])
{
    for (unsigned i = 0; i < TLS_COUNT; i++)
        segments[FIRST_TLS + i] = whole_space(bases[i], DATA_SEGMENT | RING_3);
}
