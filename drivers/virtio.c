/* The legacy interface of Virtio 1.1: "Split Virtqueues", "Virtio Over PCI Bus", "Block Device". */
#include "drivers/virtio.h"

#include "drivers/cpu.h"
#include "drivers/pci.h"
#include "drivers/pic.h"

#define DISK_IDENTITY 0x10011af4 /* on the PCI bus: the device, and its vendor */

/* The disk's registers. */
enum {
    OUR_FEATURES = 4,
    QUEUE_PAGE = 8,
    QUEUE_SIZE = 12,
    NOTIFY = 16,
    STATUS = 18,
    INTERRUPT = 19,
    SECTORS = 20
};
enum {
    STATUS_RESET = 0,
    STATUS_FOUND = 0x3,
    STATUS_READY = 0x7
};
#define FEATURE_FLUSH 0x200 /* without this, the disk makes each write survive a loss of power */

/* A request is a chain of these: its header, its pages, and a byte for the disk's answer. */
struct piece {
    uint32_t address, address_high;
    uint32_t bytes;
    uint16_t flags, next;
};
enum {
    HAS_NEXT = 1,
    TO_MEMORY = 2
};

#define PIECES       256 /* the disk chooses this number */
#define NO_INTERRUPT 1

/* The disk reads and writes this. In each ring, `count` grows by one with each request. Ours all
 * start at piece 0, so the entries stay 0. */
static struct {
    _Alignas(PAGE_SIZE) struct piece pieces[PIECES];
    volatile struct {
        uint16_t flags, count, entries[PIECES];
    } asked;
    _Alignas(PAGE_SIZE) volatile struct {
        uint16_t flags, count;
        uint32_t entries[PIECES][2];
    } answered;
} queue;

static struct {
    uint32_t is_write, unused;
    uint32_t sector, sector_high;
} header;
static volatile uint8_t error;

static struct disk *the_disk;
static uint16_t port;

static bool finish_if_answered(void)
{
    bool is_answered = queue.answered.count == queue.asked.count;

    if (is_answered) {
        queue.asked.flags = NO_INTERRUPT;
        disk_finish(the_disk, !error);
    }
    return is_answered;
}

static void on_interrupt(void)
{
    in8(port + INTERRUPT); /* reading it lowers the interrupt line */
    if (the_disk->busy)
        finish_if_answered();
}

static void set_piece(unsigned index, paddr_t address, uint32_t bytes, uint16_t flags)
{
    struct piece *piece = &queue.pieces[index];

    piece->address = address;
    piece->bytes = bytes;
    piece->flags = flags;
    piece->next = index + 1;
}

static void start(struct disk *disk, const struct disk_request *request)
{
    uint16_t flags = request->write ? HAS_NEXT : HAS_NEXT | TO_MEMORY;

    header.is_write = request->write;
    header.sector = request->block * SECTORS_PER_PAGE;
    for (unsigned i = 0; i < request->count; i++)
        set_piece(1 + i, request->pages[i], PAGE_SIZE, flags);
    set_piece(1 + request->count, kernel_to_physical((void *)&error), sizeof error, TO_MEMORY);
    queue.asked.count++;
    out16(port + NOTIFY, 0);

    /* If the host has the disk's file in memory, QEMU has done the request by now. */
    if (!finish_if_answered()) {
        queue.asked.flags = 0;
        on_interrupt(); /* in case the answer came just before that */
    }
}

static void stop(struct disk *disk)
{
    out8(port + STATUS, STATUS_RESET);
}

bool virtio_probe(struct disk *disk)
{
    struct pci_device device = pci_enable(PCI_DEVICE, DISK_IDENTITY, 0);

    the_disk = disk;
    port = device.port;
    if (!port || device.irq >= IRQ_LINES || in16(port + QUEUE_SIZE) != PIECES)
        return false;
    stop(disk);
    set_piece(0, kernel_to_physical(&header), sizeof header, HAS_NEXT);
    queue.asked.flags = NO_INTERRUPT;
    out8(port + STATUS, STATUS_FOUND);
    out32(port + OUR_FEATURES, FEATURE_FLUSH);
    out32(port + QUEUE_PAGE, kernel_to_physical(&queue) / PAGE_SIZE);
    out8(port + STATUS, STATUS_READY);
    pic_attach(device.irq, on_interrupt);

    uint32_t sectors = in32(port + SECTORS + 4) ? UINT32_MAX : in32(port + SECTORS);
    *disk = (struct disk){sectors / SECTORS_PER_PAGE, start, stop};
    return true;
}
