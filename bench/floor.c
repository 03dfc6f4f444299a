/* The floor under a workload: its disk requests alone, with no pager and no program.
 *
 * mk/bench.mk links this into a kernel, where it takes the place of the first process. The file
 * sys/requests says how much to do. The result is the line "cycles N". */
#include "drivers/console.h"
#include "drivers/cpu.h"
#include "drivers/link.h"
#include "kernel/files.h"
#include "lib/random.h"
#include "mm/space.h"
#include "mm/support/settings.h"
#include "mm/swap.h"

#define SLOTS 8192 /* as many as the workloads have pages */

struct load {
    uint32_t requests, pages;
};

static uint64_t seed = 1;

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

        request(write, 1 + (write ? done % SLOTS : random_below(&seed, SLOTS - count)), count);
        done += count;
    }
}

_Noreturn void measure_floor(void) __asm__("__wrap_process_start_first");

void measure_floor(void)
{
    const struct load *loads = (const struct load *)file_find("sys/requests")->object->boot_bytes;
    uint64_t start = cpu_time_stamp();

    make_requests(true, loads[0]);
    make_requests(false, loads[1]);
    result_print("cycles %llu\nexit\t0\n", cpu_time_stamp() - start);
    link_flush();
    power_off();
}
