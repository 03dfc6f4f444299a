/* ATA commands (ATA/ATAPI-6) and the DMA engine (Programming Interface for Bus Master IDE
 * Controller, revision 1.0). */
#include "drivers/ata.h"

#include "drivers/console.h"
#include "drivers/cpu.h"
#include "drivers/pci.h"
#include "drivers/pic.h"
#include "lib/string.h"

#define CLASS_IDE 0x0101 /* on the PCI bus */
#define DMA_RANGE 4

/* The disk's registers. */
enum {
    DATA,
    FEATURES,
    COUNT,
    LBA_LOW,
    LBA_MIDDLE,
    LBA_HIGH,
    DEVICE,
    COMMAND,
    STATUS = COMMAND
};
enum {
    IDENTIFY = 0xec,
    READ_DMA_EXT = 0x25,
    WRITE_DMA_EXT = 0x35
};
enum {
    STATUS_ERROR = 0x01,
    STATUS_DATA = 0x08,
    STATUS_FAULT = 0x20,
    STATUS_BUSY = 0x80
};
#define STATUS_NO_DISK    0xff  /* nothing drives the bus */
#define CONTROL           0x206 /* reading it gives the status, and leaves the interrupt alone */
#define CONTROL_NO_IRQ    0x02
#define DEVICE_MASTER_LBA 0xe0
#define MOST_POLLS        1000000

/* Words of IDENTIFY's answer, and bits in them. */
enum {
    IDENTITY_ABILITIES = 49,
    IDENTITY_DMA_MODES = 63,
    IDENTITY_COMMANDS = 83,
    IDENTITY_SECTORS = 100
};
#define ABILITY_DMA      0x0100
#define ANY_DMA_MODE     0x0007 /* v86's disk lists its modes, but leaves ABILITY_DMA off */
#define COMMANDS_48_BIT  0x0400
#define COMMANDS_MARK    0xc000 /* the word means nothing unless these two bits are 01 */
#define COMMANDS_IS_REAL 0x4000

/* The DMA engine's. */
enum {
    DMA_COMMAND = 0,
    DMA_STATUS = 2,
    DMA_TABLE = 4
};
enum {
    DMA_START = 0x01,
    DMA_TO_MEMORY = 0x08
};
enum {
    DMA_ERROR = 0x02,
    DMA_INTERRUPT = 0x04
};

/* The engine follows a table of these, so a request's pages can lie anywhere in memory. */
struct piece {
    paddr_t address;
    uint16_t bytes, flags;
};
#define LAST_PIECE 0x8000

static struct channel {
    /* Aligned to its size, so that it cannot cross a 64 KiB boundary. */
    _Alignas(DISK_MOST_PAGES * sizeof(struct piece)) struct piece table[DISK_MOST_PAGES];
    uint16_t port, dma_port;
    uint8_t direction; /* DMA_TO_MEMORY or 0. It must not change while the engine runs. */
    struct disk *disk;
} channels[2];

bool ata_is_instant;

static struct channel *channel_of(const struct disk *disk)
{
    return &channels[channels[ATA_PRIMARY].disk == disk ? ATA_PRIMARY : ATA_SECONDARY];
}

static void stop(struct disk *disk)
{
    const struct channel *channel = channel_of(disk);

    out8(channel->dma_port + DMA_COMMAND, channel->direction);
}

static void end_request(struct channel *channel, uint8_t engine)
{
    uint8_t status = in8(channel->port + STATUS); /* reading it lowers the interrupt line */
    bool failed = status & (STATUS_ERROR | STATUS_FAULT | STATUS_DATA | STATUS_BUSY);

    disk_finish(channel->disk, !failed && !(engine & DMA_ERROR));
}

static void on_interrupt(struct channel *channel)
{
    uint8_t engine = in8(channel->dma_port + DMA_STATUS);

    if (!channel->disk->busy || !(engine & DMA_INTERRUPT))
        return;
    stop(channel->disk);
    end_request(channel, engine);
}

static void on_primary_interrupt(void)
{
    on_interrupt(&channels[ATA_PRIMARY]);
}

static void on_secondary_interrupt(void)
{
    on_interrupt(&channels[ATA_SECONDARY]);
}

/* Waits for these bits of the status to clear. False if they never do. */
static bool await_clear(uint16_t port, uint8_t bits)
{
    for (unsigned polls = 0; polls < MOST_POLLS; polls++) {
        uint8_t status = in8(port + CONTROL);

        if (!(status & bits) || status == STATUS_NO_DISK)
            return status != STATUS_NO_DISK;
    }
    return false;
}

/* A disk may take 400 ns to show its new status, and a read of a port takes at least 100. */
static void await_new_status(uint16_t port)
{
    for (unsigned i = 0; i < 4; i++)
        in8(port + CONTROL);
}

static bool read_identity(uint16_t port, uint16_t identity[256])
{
    out8(port + CONTROL, ata_is_instant ? CONTROL_NO_IRQ : 0);
    if (!await_clear(port, STATUS_BUSY))
        return false;
    out8(port + DEVICE, DEVICE_MASTER_LBA);
    await_new_status(port);
    if (!await_clear(port, STATUS_BUSY | STATUS_DATA))
        return false;
    out8(port + COMMAND, IDENTIFY);
    await_new_status(port);
    if (!await_clear(port, STATUS_BUSY) ||
        (in8(port + STATUS) & (STATUS_DATA | STATUS_ERROR)) != STATUS_DATA)
        return false; /* nothing there, or a CD drive */
    for (unsigned i = 0; i < 256; i++)
        identity[i] = in16(port + DATA);
    return true;
}

static uint32_t usable_blocks(uint16_t port)
{
    uint16_t identity[256];
    uint64_t sectors;

    if (!read_identity(port, identity))
        return 0;
    if (!(identity[IDENTITY_ABILITIES] & ABILITY_DMA ||
          identity[IDENTITY_DMA_MODES] & ANY_DMA_MODE) ||
        (identity[IDENTITY_COMMANDS] & COMMANDS_MARK) != COMMANDS_IS_REAL ||
        !(identity[IDENTITY_COMMANDS] & COMMANDS_48_BIT)) {
        console_print("the disk at port 0x%x lacks DMA or 48-bit addresses, so it is left alone\n",
                      port);
        return 0;
    }
    memcpy(&sectors, &identity[IDENTITY_SECTORS], sizeof sectors);
    return MIN(sectors, UINT32_MAX) / SECTORS_PER_PAGE;
}

/* A 48-bit command takes each register twice, the high byte first. */
static void send_address(uint16_t port, uint32_t sector, uint16_t sectors)
{
    out8(port + COUNT, sectors >> 8);
    out8(port + LBA_LOW, sector >> 24);
    out8(port + LBA_MIDDLE, 0);
    out8(port + LBA_HIGH, 0);
    out8(port + COUNT, sectors & 0xff);
    out8(port + LBA_LOW, sector & 0xff);
    out8(port + LBA_MIDDLE, sector >> 8 & 0xff);
    out8(port + LBA_HIGH, sector >> 16 & 0xff);
}

static void start(struct disk *disk, const struct disk_request *request)
{
    struct channel *channel = channel_of(disk);

    for (unsigned i = 0; i < request->count; i++)
        channel->table[i] = (struct piece){request->pages[i], PAGE_SIZE, 0};
    channel->table[request->count - 1].flags = LAST_PIECE;
    channel->direction = request->write ? 0 : DMA_TO_MEMORY;

    if (!await_clear(channel->port, STATUS_BUSY | STATUS_DATA))
        return; /* a busy disk takes no command, so the watchdog will fail this request */
    out32(channel->dma_port + DMA_TABLE, kernel_to_physical(channel->table));
    out8(channel->dma_port + DMA_COMMAND, channel->direction);
    out8(channel->dma_port + DMA_STATUS, DMA_ERROR | DMA_INTERRUPT); /* writing clears them */
    send_address(channel->port, request->block * SECTORS_PER_PAGE,
                 request->count * SECTORS_PER_PAGE);
    out8(channel->port + COMMAND, request->write ? WRITE_DMA_EXT : READ_DMA_EXT);
    out8(channel->dma_port + DMA_COMMAND, channel->direction | DMA_START);
    if (ata_is_instant) {
        stop(disk);
        end_request(channel, in8(channel->dma_port + DMA_STATUS));
    }
}

bool ata_probe(struct disk *disk, enum ata_channel which)
{
    uint16_t port = which == ATA_PRIMARY ? 0x1f0 : 0x170;
    uint16_t dma_port = pci_enable(PCI_CLASS, CLASS_IDE, DMA_RANGE).port;

    if (!dma_port)
        return false;
    *disk = (struct disk){usable_blocks(port), start, stop};
    if (!disk->blocks)
        return false;
    channels[which].disk = disk;
    channels[which].port = port;
    channels[which].dma_port = dma_port + 8 * which;
    if (which == ATA_PRIMARY)
        pic_attach(IRQ_ATA_PRIMARY, on_primary_interrupt);
    else
        pic_attach(IRQ_ATA_SECONDARY, on_secondary_interrupt);
    return true;
}
