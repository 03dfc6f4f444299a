/* The console. What is typed waits in its device until someone asks, so none of it is dropped. */
#include "drivers/console.h"

#include "drivers/cpu.h"
#include "drivers/keyboard.h"
#include "drivers/pic.h"
#include "drivers/serial.h"
#include "drivers/vga.h"
#include "lib/format.h"

#define QEMU_EXIT_PORT    0xf4  /* -device isa-debug-exit, which the faultline command adds */
#define ACPI_CONTROL_PORT 0x604 /* where QEMU's firmware puts it; the command turns ACPI off */
#define ACPI_POWER_OFF    0x2000

void console_init(void)
{
    serial_init(COM1);
    vga_clear();
}

void console_listen(void (*on_typing)(void))
{
    pic_attach(IRQ_COM1, on_typing);
    pic_attach(IRQ_KEYBOARD, on_typing);
}

void console_write(const char *text, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        vga_put(text[i]); /* first, so that whatever the serial line has sent is on the screen */
        if (text[i] == '\n')
            serial_put(COM1, '\r');
        serial_put(COM1, text[i]);
    }
}

void console_print(const char *pattern, ...)
{
    char text[256];

    console_write(text, FORMAT_ARGUMENTS(text, sizeof text, pattern));
}

int console_get(void)
{
    int c = serial_get(COM1);

    return c >= 0 ? c : keyboard_get();
}

/* gdb's extension stops here, to see the run out. */
__attribute__((noinline)) void halt(void)
{
    out8(QEMU_EXIT_PORT, 0);
    for (;;)
        __asm__ volatile("hlt");
}

void power_off(void)
{
    out16(ACPI_CONTROL_PORT, ACPI_POWER_OFF);
    halt();
}
