/* Maps the stacks, and finds who is to blame for an overflow. */
#include "kernel/stacks.h"

#include "drivers/cpu.h"
#include "kernel/panic.h"
#include "kernel/process.h"
#include "lib/bitmap.h"
#include "mm/page_table.h"
#include "mm/support/kmem.h"

#define GAP         (2 * PAGE_SIZE)
#define PLACE_BYTES (GAP + KERNEL_STACK)
#define AREA_BYTES  ROUND_UP(MOST_PROCESSES *PLACE_BYTES, TABLE_SPAN)

static _Alignas(PAGE_SIZE) pte_t entries[AREA_BYTES / PAGE_SIZE];
static uint32_t place_words[BITMAP_BYTES(MOST_PROCESSES) / sizeof(uint32_t)];
static struct bitmap places = {place_words, MOST_PROCESSES};

void stacks_init(void)
{
    for (unsigned table = 0; table < AREA_BYTES / TABLE_SPAN; table++)
        kernel_directory[STACKS_BASE / TABLE_SPAN + table] =
            pte_for_kernel(entries + table * TABLE_ENTRIES);
}

static pte_t *entry_for(uint32_t address)
{
    return &entries[(address - STACKS_BASE) / PAGE_SIZE];
}

char *stack_create(void)
{
    char *memory = kmem_allocate(KERNEL_STACK);
    uint32_t place = memory ? bitmap_take(&places, 0, 1) : BITMAP_FULL;

    if (place == BITMAP_FULL) {
        kmem_free(memory, KERNEL_STACK);
        return NULL;
    }

    uint32_t stack = STACKS_BASE + place * PLACE_BYTES + GAP;
    for (unsigned offset = 0; offset < KERNEL_STACK; offset += PAGE_SIZE)
        *entry_for(stack + offset) = pte_for_kernel(memory + offset);
    return (char *)stack;
}

void stack_free(char *stack)
{
    uint32_t start = (uintptr_t)stack;

    if (!stack)
        return;
    kmem_free(physical_to_kernel(page_start(*entry_for(start))), KERNEL_STACK);
    for (uint32_t page = start; page < start + KERNEL_STACK; page += PAGE_SIZE) {
        *entry_for(page) = 0;
        cpu_flush_page(page);
    }
    bitmap_give_back(&places, (start - STACKS_BASE) / PLACE_BYTES, 1);
}

static bool is_in_area(uint32_t address)
{
    return address - STACKS_BASE < AREA_BYTES;
}

bool stack_has(uint32_t address)
{
    return is_in_area(address) && *entry_for(address);
}

/* One function's part of a stack. Its caller's ebp is saved at `top`, below the return address. */
struct part {
    uint32_t code, bottom, top;
};

static bool move_to_caller(struct part *part)
{
    const uint32_t *saved = (const uint32_t *)part->top;

    if (!stack_has(part->top) || saved[0] <= part->top || !stack_has(saved[0]))
        return false;
    *part = (struct part){saved[1] - 1, part->top, saved[0]};
    return true;
}

static uint32_t bytes_used_by(uint32_t code, struct part part)
{
    uint32_t bytes = 0;

    do
        bytes += part.code == code ? part.top - part.bottom : 0;
    while (move_to_caller(&part));
    return bytes;
}

/* The function that is running may be a small one. Blame the one that has the most of the stack,
 * in one large part or in many. */
void stack_check_overflow(const struct trap_frame *frame, uint32_t address)
{
    struct part innermost = {frame->eip, address, MAX(frame->ebp, address)}, part = innermost;
    uint32_t blamed = part.code, most = 0;

    if (!is_in_area(address) || !stack_has(address + GAP))
        return;
    do {
        uint32_t bytes = bytes_used_by(part.code, innermost);

        blamed = bytes > most ? part.code : blamed;
        most = MAX(most, bytes);
    } while (move_to_caller(&part));
    panic_in_trap(frame,
                  "stack overflow: the function at 0x%08x uses too much of the kernel's %u KiB of "
                  "stack. Look there for a large local array, or for calls that never end",
                  (unsigned)blamed, KERNEL_STACK / 1024);
}
