/* The floor under a workload: its disk requests and its traps, with no pager.
 *
 * mk/bench.mk links this into a kernel, where it takes the place of the first process and of the
 * fault handler. The file sys/work says how much to do. The result is the line "cycles N". */
#include "drivers/console.h"
#include "drivers/cpu.h"
#include "drivers/link.h"
#include "kernel/files.h"
#include "kernel/segments.h"
#include "kernel/trap.h"
#include "lib/random.h"
#include "lib/string.h"
#include "mm/page_table.h"
#include "mm/swap.h"

#define CODE      USER_START
#define DATA      (CODE + 2 * PAGE_SIZE) /* and the page after it */
#define USER_PAGE (PTE_PRESENT | PTE_WRITABLE | PTE_USER)

struct load {
    uint32_t requests, pages;
};

static struct {
    uint32_t slots, traps;
    struct load writes, reads;
} work;

static uint64_t seed = 1, start;
static _Alignas(PAGE_SIZE) pte_t table[TABLE_ENTRIES];

static void request(bool write, slot_t slot, unsigned count)
{
    paddr_t pages[TRANSFER_PAGES];

    for (unsigned i = 0; i < count; i++)
        pages[i] = frame_address(&frame_table[(slot + i) % settings.frames]);
    if (!disk_do(&swap_disk, &(struct disk_request){write, slot, count, pages}))
        panic("the swap disk failed a request at slot %u", (unsigned)slot);
}

/* The requests share the pages evenly. Writes go along the disk, and reads go anywhere. */
static void make_requests(bool write, struct load load)
{
    for (uint32_t done = 0; load.requests > 0; load.requests--) {
        unsigned count = MAX(1, (load.pages - MIN(done, load.pages)) / load.requests);

        request(write, 1 + (write ? done % work.slots : random_below(&seed, work.slots - count)),
                count);
        done += count;
    }
}

/* The program reads two pages by turns, for ever. Only the one that it read last is present. */
extern const char program[], program_end[];
__asm__(".pushsection .rodata; program: mov (%ebx), %eax; xor $4096, %ebx; jmp program;"
        "program_end: .popsection");

uint32_t kernel_trap(struct trap_frame *frame) __asm__("__real_trap");
uint32_t bare_trap(struct trap_frame *frame) __asm__("__wrap_trap");

uint32_t bare_trap(struct trap_frame *frame)
{
    if (!from_user(frame))
        return kernel_trap(frame);
    if (work.traps-- == 0) {
        result_print("cycles %llu\nexit\t0\n", cpu_time_stamp() - start);
        link_flush();
        power_off();
    }

    vaddr_t page = READ_CR(2), other = page ^ PAGE_SIZE;
    table[page / PAGE_SIZE] = frame_address(&frame_table[1]) | USER_PAGE;
    table[other / PAGE_SIZE] = 0;
    cpu_flush_page(other);
    return 0;
}

static _Noreturn void make_traps(void)
{
    static char stack[2 * PAGE_SIZE];

    memcpy(frame_bytes(&frame_table[0]), program, (uintptr_t)program_end - (uintptr_t)program);
    table[CODE / PAGE_SIZE] = frame_address(&frame_table[0]) | USER_PAGE;
    kernel_directory[0] = kernel_to_physical(table) | USER_PAGE;
    segments_set_kernel_stack(stack + sizeof stack);
    trap_return(&(struct trap_frame){USER_DATA, USER_DATA, .ebx = DATA, .eip = CODE,
                                     .cs = USER_CODE, .ss = USER_DATA},
                0);
}

_Noreturn void measure_floor(void) __asm__("__wrap_process_start_first");

void measure_floor(void)
{
    memcpy(&work, file_find("sys/work")->object->boot_bytes, sizeof work);
    start = cpu_time_stamp();
    make_requests(true, work.writes);
    make_requests(false, work.reads);
    make_traps();
}
