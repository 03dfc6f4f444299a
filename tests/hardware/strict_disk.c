/* A disk and a DMA engine that hold drivers/ata.c to the rules which QEMU forgives.
 * usage: strict_disk WORD-49 WORD-83     these two words of IDENTIFY's answer */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "drivers/ata.h"
#include "drivers/console.h"
#include "drivers/pci.h"
#include "drivers/pic.h"
#include "tests/hardware/drivers/cpu.h"

enum {
    DATA = 0x1f0,
    COMMAND = 0x1f7,
    CONTROL = 0x3f6,
    ENGINE = 0xc000,
    ENGINE_STATUS = ENGINE + 2,
};
enum {
    IDENTIFY = 0xec,
    READ_DMA_EXT = 0x25,
};
enum {
    HAS_DATA = 0x08,
    READY = 0x40,
    BUSY = 0x80,
};
enum {
    START = 0x01,
    INTERRUPT = 0x04,
    TO_MEMORY = 0x08,
};
#define BUSY_POLLS 50

static uint16_t identity[256] = {[100] = 8000};
static unsigned words_left, busy_polls = BUSY_POLLS;
static uint8_t command, engine;
static void (*interrupt_handler)(void);

static void require(bool kept, const char *rule)
{
    if (!kept) {
        printf("broken: %s\n", rule);
        exit(1);
    }
}

uint8_t in8(uint16_t port)
{
    if (port == ENGINE_STATUS)
        return INTERRUPT;
    if (busy_polls > 0) {
        busy_polls--;
        return BUSY;
    }
    return READY | (words_left ? HAS_DATA : 0);
}

uint16_t in16(uint16_t port)
{
    require(port == DATA && !busy_polls && words_left, "data is read only when the disk has some");
    return identity[LENGTH(identity) - words_left--];
}

static void command_engine(uint8_t value)
{
    if ((engine | value) & START)
        require((engine & TO_MEMORY) == (value & TO_MEMORY), "the direction is set before Start");
    if (value & START)
        require(!!(value & TO_MEMORY) == (command == READ_DMA_EXT), "the direction suits");
    engine = value;
}

void out8(uint16_t port, uint8_t value)
{
    if (port == ENGINE)
        command_engine(value);
    if (port > DATA && port <= COMMAND)
        require(!busy_polls, "no register is written while the disk is busy");
    if (port == COMMAND) {
        command = value;
        words_left = value == IDENTIFY ? LENGTH(identity) : 0;
        busy_polls = value == IDENTIFY ? BUSY_POLLS : 0;
    }
}

void out32(uint16_t port, uint32_t value)
{
    require(!(engine & START), "the table is not moved while the engine runs");
}

void cpu_await_interrupt(void)
{
    require(engine & START, "the driver waits only for a request that it has started");
    interrupt_handler();
    busy_polls = BUSY_POLLS;
}

struct pci_device pci_enable(enum pci_key key, uint32_t wanted, unsigned range)
{
    return (struct pci_device){ENGINE};
}

void pic_attach(enum irq line, void (*handler)(void))
{
    interrupt_handler = handler;
}

void console_print(const char *format, ...)
{
    va_list values;

    va_start(values, format);
    vprintf(format, values);
    va_end(values);
}

int main(int argc, char **argv)
{
    paddr_t page = 0;

    identity[49] = strtoul(argv[1], NULL, 0);
    identity[83] = strtoul(argv[2], NULL, 0);

    struct disk disk;
    uint32_t blocks = ata_probe(&disk, ATA_PRIMARY) ? disk.blocks : 0;
    printf("%u blocks\n", blocks);
    for (unsigned i = 0; blocks && i < 4; i++) {
        struct disk_request request = {.write = i % 2, .count = 1, .pages = &page};

        require(disk_do(&disk, &request), "a request succeeds");
    }
    return 0;
}
