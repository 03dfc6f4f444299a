/* printf, for finding bugs. */
#include "drivers/console.h"
#include "drivers/link.h"
#include "lib/format.h"
#include "lib/string.h"

/* Each trip to the host is slow, so later text waits until there is a lot, or the run ends. */
#define SENT_AT_ONCE 500

/* format() knows fewer conversions than printf, so the others become the nearest that it knows. */
static void simplify(const char *pattern, struct text *plain)
{
    for (const char *at = pattern; *at; at++) {
        const char *letter = at + 1;

        while (*at == '%' && *letter && strchr("-+ #.*0123456789hlz", *letter))
            letter++;
        if (*at != '%' || !*letter) {
            text_add(plain, *at == '%' ? "%%%c" : "%c", *at);
            continue;
        }
        text_add(plain, *letter == 'p' ? "0x%%08" : at[1] == '#' ? "0x%%" : "%%");
        for (bool in_precision = false; ++at < letter;) {
            in_precision |= *at == '.';
            if (!strchr("+ #h", *at) && !(in_precision && *at >= '0' && *at <= '9'))
                text_add(plain, "%c", *at);
        }
        text_add(plain, "%c", *at == 'i' ? 'd' : strchr("pX", *at) ? 'x' : *at);
    }
}

int printf(const char *pattern, ...)
{
    static char plain[512], text[1024];
    static unsigned calls;
    va_list arguments;

    plain[0] = '\0';
    simplify(pattern, &(struct text){plain, 0, sizeof plain});
    va_start(arguments, pattern);
    size_t length = format_list(text, sizeof text, plain, arguments);
    va_end(arguments);

    if (!link_present())
        console_write(text, length);
    link_write(STREAM_PRINTF, text, length);
    if (calls < SENT_AT_ONCE) {
        calls++;
        link_flush();
    }
    return (int)length;
}
