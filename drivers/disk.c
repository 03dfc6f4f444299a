/* What all disks have in common. */
#include "drivers/disk.h"

#include "drivers/cpu.h"
#include "lib/string.h"

bool disk_do(struct disk *disk, const struct disk_request *request)
{
    disk_start(disk, request, NULL);
    while (disk->busy)
        cpu_await_interrupt();
    return disk->ok;
}

bool disk_is_signed(struct disk *disk, const char *signature)
{
    static _Alignas(PAGE_SIZE) char first_block[PAGE_SIZE];
    paddr_t page = kernel_to_physical(first_block);

    return disk_do(disk, &(struct disk_request){.count = 1, .pages = &page}) &&
           !memcmp(first_block, signature, strlen(signature));
}

void disk_watchdog(struct disk *disk, unsigned patience)
{
    if (disk->busy && ++disk->waited > patience) {
        disk->stop(disk);
        disk->dead = true;
        disk_finish(disk, false);
    }
}
