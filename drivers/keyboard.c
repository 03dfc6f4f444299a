/* Turns scan codes (set 1) into characters. */
#include "drivers/keyboard.h"

#include "drivers/cpu.h"

#define DATA            0x60
#define STATUS          0x64
#define STATUS_HAS_DATA 0x01
#define STATUS_NO_PORT  0xff

#define RELEASED    0x80
#define CONTROL     0x1d
#define LEFT_SHIFT  0x2a
#define RIGHT_SHIFT 0x36
#define UP_ARROW    0x48
#define LEFT_ARROW  0x4b
#define RIGHT_ARROW 0x4d
#define DOWN_ARROW  0x50

static const char plain[] =
    "\0\0001234567890-=\b\tqwertyuiop[]\n\0asdfghjkl;'`\0\\zxcvbnm,./\0*\0 ";
static const char upper[] = "\0\0!@#$%^&*()_+\b\tQWERTYUIOP{}\n\0ASDFGHJKL:\"~\0|ZXCVBNM<>?\0*\0 ";

int keyboard_get(void)
{
    static bool shift, control;

    for (uint8_t status; (status = in8(STATUS)) != STATUS_NO_PORT && status & STATUS_HAS_DATA;) {
        uint8_t code = in8(DATA), key = code & ~RELEASED;

        if (key == LEFT_SHIFT || key == RIGHT_SHIFT)
            shift = code == key;
        else if (key == CONTROL)
            control = code == key;
        else if (code == UP_ARROW || code == DOWN_ARROW)
            return (code == UP_ARROW ? 'P' : 'N') & 0x1f;
        else if (code == LEFT_ARROW || code == RIGHT_ARROW)
            return (code == LEFT_ARROW ? 'B' : 'F') & 0x1f;
        else if (code < sizeof plain && plain[code])
            return control ? plain[code] & 0x1f : (shift ? upper : plain)[code];
    }
    return -1;
}
