/* ATA commands (ATA/ATAPI-6) and the DMA engine (Programming Interface for Bus Master IDE
 * Controller, revision 1.0). */
#include "drivers/ata.h"

#include "drivers/cpu.h"
#include "drivers/pci.h"
#include "drivers/pic.h"
#include "lib/string.h"

#define SECTORS_PER_PAGE (PAGE_SIZE / 512)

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
#define CONTROL           0x206
#define DEVICE_MASTER_LBA 0xe0
#define IDENTITY_SECTORS  100 /* the word at which IDENTIFY gives the size */
#define PROBE_POLLS       1000000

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
    _Alignas(ATA_MOST_PAGES * sizeof(struct piece)) struct piece table[ATA_MOST_PAGES];
    uint16_t port, dma_port;
    bool busy, ok, dead;
    unsigned waited;
    void (*done)(bool ok);
} channels[2];

static void finish(struct channel *channel, bool ok)
{
    channel->busy = false;
    channel->ok = ok;
    if (channel->done)
        channel->done(ok);
}

static void on_interrupt(struct channel *channel)
{
    uint8_t engine = in8(channel->dma_port + DMA_STATUS);

    if (!channel->busy || !(engine & DMA_INTERRUPT))
        return;
    out8(channel->dma_port + DMA_COMMAND, 0);
    uint8_t disk = in8(channel->port + STATUS); /* reading it lowers the interrupt line */
    finish(channel, !(engine & DMA_ERROR) && !(disk & (STATUS_ERROR | STATUS_FAULT)));
}

static void on_primary_interrupt(void)
{
    on_interrupt(&channels[ATA_PRIMARY]);
}

static void on_secondary_interrupt(void)
{
    on_interrupt(&channels[ATA_SECONDARY]);
}

static uint32_t identify(uint16_t port)
{
    uint16_t identity[256];
    uint64_t sectors;

    out8(port + CONTROL, 0); /* interrupts on */
    out8(port + DEVICE, DEVICE_MASTER_LBA);
    out8(port + COMMAND, IDENTIFY);
    for (unsigned polls = 0; polls < PROBE_POLLS && in8(port + STATUS) & STATUS_BUSY; polls++)
        ;
    if ((in8(port + STATUS) & (STATUS_BUSY | STATUS_DATA | STATUS_ERROR)) != STATUS_DATA)
        return 0; /* nothing there, or a CD drive */
    for (size_t i = 0; i < LENGTH(identity); i++)
        identity[i] = in16(port + DATA);
    memcpy(&sectors, &identity[IDENTITY_SECTORS], sizeof sectors);
    return MIN(sectors, UINT32_MAX) / SECTORS_PER_PAGE;
}

uint32_t ata_probe(enum ata_channel which)
{
    struct channel *channel = &channels[which];
    uint16_t dma_port = pci_enable_ide_dma();

    if (!dma_port)
        return 0;
    channel->port = which == ATA_PRIMARY ? 0x1f0 : 0x170;
    channel->dma_port = dma_port + 8 * which;
    if (which == ATA_PRIMARY)
        pic_attach(IRQ_ATA_PRIMARY, on_primary_interrupt);
    else
        pic_attach(IRQ_ATA_SECONDARY, on_secondary_interrupt);
    return identify(channel->port);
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

void ata_start(enum ata_channel which, const struct ata_request *request, void (*done)(bool ok))
{
    struct channel *channel = &channels[which];

    for (unsigned i = 0; i < request->count; i++)
        channel->table[i] = (struct piece){request->pages[i], PAGE_SIZE, 0};
    channel->table[request->count - 1].flags = LAST_PIECE;
    channel->busy = true;
    channel->waited = 0;
    channel->done = done;

    out32(channel->dma_port + DMA_TABLE, kernel_to_physical(channel->table));
    out8(channel->dma_port + DMA_STATUS, DMA_ERROR | DMA_INTERRUPT); /* writing clears them */
    send_address(channel->port, request->block * SECTORS_PER_PAGE,
                 request->count * SECTORS_PER_PAGE);
    out8(channel->port + COMMAND, request->write ? WRITE_DMA_EXT : READ_DMA_EXT);
    out8(channel->dma_port + DMA_COMMAND, DMA_START | (request->write ? 0 : DMA_TO_MEMORY));
}

bool ata_do(enum ata_channel which, const struct ata_request *request)
{
    ata_start(which, request, NULL);
    while (channels[which].busy)
        cpu_await_interrupt();
    return channels[which].ok;
}

bool ata_is_signed(enum ata_channel which, const char *signature)
{
    static _Alignas(PAGE_SIZE) char first_block[PAGE_SIZE];
    paddr_t page = kernel_to_physical(first_block);

    return ata_do(which, &(struct ata_request){.count = 1, .pages = &page}) &&
           !memcmp(first_block, signature, strlen(signature));
}

void ata_watchdog(enum ata_channel which, unsigned patience)
{
    struct channel *channel = &channels[which];

    if (channel->busy && ++channel->waited > patience) {
        out8(channel->dma_port + DMA_COMMAND, 0); /* so that it cannot write to memory later */
        channel->dead = true;
        finish(channel, false);
    }
}

bool ata_is_dead(enum ata_channel which)
{
    return channels[which].dead;
}
