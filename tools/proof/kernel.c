/* The smallest kernel that shows a host's guest compiler and QEMU to work. It starts as the real
 * one does, and holds no code that a student writes. tools/launcher/host/proof.py boots it. */
#include "drivers/cpu.h"
#include "drivers/serial.h"

#define QEMU_EXIT_PORT 0xf4

void kernel_main(void); /* from boot/entry.S */

void kernel_main(void)
{
    volatile uint64_t dividend = 21ull << 40, divisor = 3ull << 40; /* this needs libgcc */

    serial_init(COM1);
    for (const char *c = "the quotient is "; *c; c++)
        serial_put(COM1, *c);
    serial_put(COM1, (char)('0' + dividend / divisor));
    out8(QEMU_EXIT_PORT, 0);
}
