/* sleep SECONDS: waits, and does nothing else. SECONDS may have a fraction, as in 0.5. */
#include "user/runtime/runtime.h"

#define FRACTION_DIGITS 9

int main(int argc, char **argv)
{
    require_usage(argc == 2, "SECONDS");

    const char *text = argv[1], *point = strchr(text, '.'), *fraction = point ? point + 1 : "";
    size_t whole = point ? (size_t)(point - text) : strlen(text), digits = strlen(fraction);
    uint32_t seconds = 0, nanoseconds = 0;

    if (whole + digits == 0 || (whole && !parse_digits(text, whole, 10, &seconds)) ||
        (digits && !parse_digits(fraction, digits, 10, &nanoseconds)) || seconds > INT32_MAX ||
        digits > FRACTION_DIGITS)
        refuse("SECONDS must be a number such as 2 or 0.5, not '%s'", text);
    for (; digits < FRACTION_DIGITS; digits++)
        nanoseconds *= 10;
    must(syscall(SYS_NANOSLEEP, (&(struct timespec32){seconds, nanoseconds})), "sleep");
    return 0;
}
