/* PCI configuration space, by mechanism 1 (PCI Local Bus 3.0, 3.2.2.3.2). */
#include "drivers/pci.h"

#include "drivers/cpu.h"

#define ADDRESS_PORT 0xcf8
#define DATA_PORT    0xcfc
#define ENABLE       0x80000000

#define IDENTITY    0x00
#define COMMAND     0x04
#define CLASS       0x08
#define FIRST_RANGE 0x10
#define IRQ_LINE    0x3c

#define COMMAND_PORTS_AND_DMA 0x5

/* Returns the port at which that register of a function on bus 0 can now be read or written. */
static uint16_t choose(unsigned function, unsigned offset)
{
    out32(ADDRESS_PORT, ENABLE | function << 8 | offset);
    return DATA_PORT;
}

struct pci_device pci_enable(enum pci_key key, uint32_t wanted, unsigned range)
{
    for (unsigned function = 0; function < 256; function++) {
        uint32_t found = key == PCI_CLASS ? in32(choose(function, CLASS)) >> 16
                                          : in32(choose(function, IDENTITY));
        if (found != wanted)
            continue;
        out16(DATA_PORT, in16(choose(function, COMMAND)) | COMMAND_PORTS_AND_DMA);

        uint16_t port = in32(choose(function, FIRST_RANGE + 4 * range)) & 0xfffc;
        return (struct pci_device){port, in8(choose(function, IRQ_LINE))};
    }
    return (struct pci_device){0};
}
