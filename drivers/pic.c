/* The 8259 interrupt controllers (Intel 8259A data sheet). */
#include "drivers/pic.h"

#include "drivers/cpu.h"

#define MASTER 0x20
#define SLAVE  0xa0

#define BEGIN_SETUP      0x11 /* edge-triggered and cascaded; three more words follow */
#define MODE_8086        0x01
#define END_OF_INTERRUPT 0x20

static void (*handlers[IRQ_LINES])(void);
static uint16_t masked = UINT16_MAX & ~(1 << IRQ_CASCADE);

static void set_up(uint16_t port, uint8_t vector, uint8_t wiring)
{
    out8(port, BEGIN_SETUP);
    out8(port + 1, vector);
    out8(port + 1, wiring);
    out8(port + 1, MODE_8086);
}

static void write_masks(void)
{
    out8(MASTER + 1, masked & 0xff);
    out8(SLAVE + 1, masked >> 8);
}

void pic_init(void)
{
    set_up(MASTER, IRQ_VECTOR, 1 << IRQ_CASCADE);
    set_up(SLAVE, IRQ_VECTOR + 8, IRQ_CASCADE);
    write_masks();
}

void pic_attach(enum irq line, void (*handler)(void))
{
    handlers[line] = handler;
    masked &= ~(1 << line);
    write_masks();
}

void pic_dispatch(enum irq line)
{
    if (line >= 8)
        out8(SLAVE, END_OF_INTERRUPT);
    out8(MASTER, END_OF_INTERRUPT);
    if (handlers[line])
        handlers[line]();
}
