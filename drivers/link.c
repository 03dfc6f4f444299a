/* A serial port moves too few bytes for a trace, so the link is a small disk that both sides can
 * see. The kernel writes a letter on it and rings a bell, a byte on the second serial port. The
 * host reads the letter, leaves any input in its place, and rings back.
 *
 * A letter is its length, then parcels: a word of (stream << 24 | size), and that many bytes. */
#include "drivers/link.h"

#include "drivers/ata.h"
#include "drivers/console.h"
#include "drivers/cpu.h"
#include "drivers/pic.h"
#include "drivers/serial.h"
#include "lib/format.h"
#include "lib/string.h"

#define SIGNATURE    "FAULTLINE LINK 1"
#define LETTER_BLOCK 1
#define LETTER_PAGES 32

static _Alignas(PAGE_SIZE) struct {
    uint32_t length;
    char bytes[LETTER_PAGES * PAGE_SIZE - sizeof(uint32_t)];
} letter;

static struct disk disk;
static uint32_t *open_parcel; /* the last in the letter, which may still grow */
static bool present, exchanging, notes_to_console;

void link_init(bool console_is_watched)
{
    present = ata_probe(&disk, ATA_SECONDARY) && disk_is_signed(&disk, SIGNATURE);
    notes_to_console = console_is_watched || !present;
    if (present) {
        serial_init(COM2);
        pic_attach(IRQ_COM2, NULL); /* it need only end a halt */
    }
}

bool link_present(void)
{
    return present;
}

static void move_letter(bool write, size_t length)
{
    paddr_t pages[LETTER_PAGES];
    unsigned count = pages_for(sizeof letter.length + length);

    for (unsigned i = 0; i < count; i++)
        pages[i] = kernel_to_physical(&letter) + i * PAGE_SIZE;
    if (!disk_do(&disk, &(struct disk_request){write, LETTER_BLOCK, count, pages})) {
        console_print("panic: the link to the host failed: is the host's disk full?\n");
        halt();
    }
}

void link_flush(void)
{
    if (!letter.length || exchanging) /* a panic can break in on an exchange */
        return;
    exchanging = true;
    move_letter(true, letter.length);
    serial_put(COM2, '!');
    while (serial_get(COM2) < 0)
        cpu_await_interrupt();
    letter.length = 0;
    open_parcel = NULL;
    exchanging = false;
}

/* `size` is at most a page. */
void link_write(enum stream stream, const void *bytes, size_t size)
{
    if (!present)
        return;
    if (letter.length + sizeof *open_parcel + size > sizeof letter.bytes)
        link_flush();
    if (!open_parcel || *open_parcel >> 24 != stream) {
        open_parcel = (uint32_t *)&letter.bytes[letter.length];
        *open_parcel = stream << 24;
        letter.length += sizeof *open_parcel;
    }
    memcpy(&letter.bytes[letter.length], bytes, size);
    letter.length += size;
    *open_parcel += size;
}

size_t link_ask(enum stream stream, void *buffer, size_t size)
{
    uint32_t most = MIN(size, LINK_INPUT_BYTES);

    if (!present)
        return 0;
    link_write(stream, &most, sizeof most);
    link_flush();

    exchanging = true;
    move_letter(false, most);
    size = MIN(letter.length, most);
    memcpy(buffer, letter.bytes, size);
    letter.length = 0;
    exchanging = false;
    return size;
}

void result_print(const char *pattern, ...)
{
    char text[400];

    link_write(STREAM_RESULTS, text, FORMAT_ARGUMENTS(text, sizeof text, pattern));
}

void notify(const char *pattern, ...)
{
    char text[250];
    size_t length = FORMAT_ARGUMENTS(text, sizeof text, pattern);

    text[length++] = '\n';
    if (notes_to_console)
        console_write(text, length);
    else
        link_write(STREAM_NOTES, text, length);
}
