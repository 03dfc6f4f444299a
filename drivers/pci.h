/* Just enough PCI to find a disk's controller. */
#pragma once

#include "lib/base.h"

struct pci_device {
    uint16_t port; /* 0 if there is no such device */
    uint8_t irq;
};

enum pci_key {
    PCI_CLASS,
    PCI_DEVICE
};

/* Finds the first device of a class, or with an identity, and lets it use its ports and DMA. A
 * device has up to six ranges of addresses, and `range` says which one's port is wanted. */
struct pci_device pci_enable(enum pci_key key, uint32_t wanted, unsigned range);
