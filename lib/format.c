/* Numbers to text and back. */
#include "lib/format.h"

struct output {
    char *next, *end;
};

/* One % conversion, as parsed. */
struct field {
    bool left, wide;
    char padding;
    size_t width, precision;
};

static void put(struct output *output, char c)
{
    if (output->next < output->end)
        *output->next++ = c;
}

static void put_text(struct output *output, const struct field *field, const char *text)
{
    size_t length = 0;

    while (length < field->precision && text[length])
        length++;
    for (size_t i = length; !field->left && i < field->width; i++)
        put(output, field->padding);
    for (size_t i = 0; i < length; i++)
        put(output, text[i]);
    for (size_t i = length; field->left && i < field->width; i++)
        put(output, ' ');
}

static void put_number(struct output *output, const struct field *field, uint64_t number, char kind)
{
    bool negative = kind == 'd' && (int64_t)number < 0;
    unsigned base = kind == 'x' ? 16 : 10;
    char digits[24], *first = &digits[sizeof digits - 1];

    *first = '\0';
    if (negative)
        number = -number;
    do
        *--first = "0123456789abcdef"[number % base];
    while (number /= base);
    if (negative)
        *--first = '-';
    put_text(output, field, first);
}

/* Reads what stands between a % and its letter, and returns the place of the letter. */
static const char *parse_field(const char *at, struct field *field, va_list *arguments)
{
    *field = (struct field){.padding = ' ', .precision = SIZE_MAX};
    for (;; at++) {
        if (*at == '-')
            field->left = true;
        else if (*at == '0' && !field->width)
            field->padding = '0';
        else if (*at >= '0' && *at <= '9')
            field->width = field->width * 10 + (*at - '0');
        else if (*at == '*')
            *(at[-1] == '.' ? &field->precision : &field->width) = va_arg(*arguments, int);
        else if (*at == 'l' || *at == 'z')
            field->wide = at[-1] == 'l' || sizeof(long) == sizeof(uint64_t);
        else if (*at != '.')
            return at;
    }
}

size_t format_list(char *buffer, size_t size, const char *pattern, va_list arguments)
{
    struct output output = {buffer, buffer + size - 1};
    struct field field;
    va_list rest;

    va_copy(rest, arguments);
    for (const char *at = pattern; *at; at++) {
        if (*at != '%') {
            put(&output, *at);
            continue;
        }
        at = parse_field(at + 1, &field, &rest);
        if (*at == 's')
            put_text(&output, &field, va_arg(rest, const char *));
        else if (*at == 'c')
            put_text(&output, &field, (char[]){(char)va_arg(rest, int), '\0'});
        else if (*at == '%')
            put(&output, '%');
        else if (field.wide)
            put_number(&output, &field, va_arg(rest, uint64_t), *at);
        else if (*at == 'd')
            put_number(&output, &field, (int64_t)va_arg(rest, int), *at);
        else
            put_number(&output, &field, va_arg(rest, unsigned), *at);
    }
    va_end(rest);
    *output.next = '\0';
    return output.next - buffer;
}

size_t format(char *buffer, size_t size, const char *pattern, ...)
{
    return FORMAT_ARGUMENTS(buffer, size, pattern);
}

void text_add(struct text *text, const char *pattern, ...)
{
    text->length +=
        FORMAT_ARGUMENTS(text->bytes + text->length, text->size - text->length, pattern);
}

bool parse_digits(const char *text, size_t length, unsigned base, uint32_t *number)
{
    uint64_t value = 0;

    for (size_t i = 0; i < length; i++) {
        unsigned decimal = text[i] - '0', letter = (text[i] | ('a' - 'A')) - 'a';
        unsigned digit = decimal < 10 ? decimal : letter < 6 ? letter + 10 : base;

        value = value * base + digit;
        if (digit >= base || value > UINT32_MAX)
            return false;
    }
    *number = value;
    return length > 0;
}
