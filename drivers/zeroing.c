/* The device is QEMU's fw_cfg (docs/specs/fw_cfg in QEMU), which copies named items into memory.
 * The faultline command gives it an item of zeros. Past an item's end, there are zeros too. */
#include "drivers/zeroing.h"

#include "drivers/cpu.h"
#include "lib/string.h"

#define ITEM_NAME    "opt/faultline/zeros"
#define FEWEST_BYTES (4 * PAGE_SIZE) /* that are worth a request */

#define SELECT_PORT   0x510
#define DATA_PORT     0x511
#define DMA_HIGH_PORT 0x514
#define DMA_LOW_PORT  0x518

#define DMA_SIGNATURE   0x51454d55 /* "QEMU" */
#define DMA_SELECT_READ 0x0a
#define KEY_DIRECTORY   0x19

#define big_endian __builtin_bswap32 /* as the device's numbers are */

static void read_bytes(void *to, size_t size)
{
    for (size_t i = 0; i < size; i++)
        ((uint8_t *)to)[i] = in8(DATA_PORT);
}

/* The item's key, or 0. */
static uint16_t find_item(void)
{
    struct {
        uint8_t size[4], key[2], unused[2];
        char name[56];
    } item;
    uint32_t count;

    if (in32(DMA_HIGH_PORT) != big_endian(DMA_SIGNATURE))
        return 0;
    out16(SELECT_PORT, KEY_DIRECTORY);
    read_bytes(&count, sizeof count);
    for (uint32_t i = 0; i < big_endian(count); i++) {
        read_bytes(&item, sizeof item);
        if (strcmp(item.name, ITEM_NAME) == 0)
            return item.key[0] << 8 | item.key[1];
    }
    return 0;
}

static bool fill_by_device(paddr_t start, uint32_t bytes)
{
    static volatile struct {
        uint32_t control, bytes, address_high, address;
    } request;
    static int key = -1;

    if (key < 0)
        key = find_item();
    if (!key)
        return false;
    request.control = big_endian(key << 16 | DMA_SELECT_READ);
    request.bytes = big_endian(bytes);
    request.address = big_endian(start);
    out32(DMA_LOW_PORT, big_endian(kernel_to_physical((void *)&request)));
    return request.control == 0; /* QEMU has done the copy by now, and says if it went well */
}

void zeroing_fill(void *start, size_t bytes)
{
    if (bytes < FEWEST_BYTES || !fill_by_device(kernel_to_physical(start), bytes))
        cpu_zero(start, bytes);
}
