/* The command line, output, errors and progress of the host's programs. */
#include "tools/sim/command.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <time.h>
#include <unistd.h>

#include "mm/pool.h"

#define PROGRESS_SECONDS 0.5
#define LARGEST_PAGE     (1ull << 40)

FILE *results;
static bool progress_shown;

void show_progress(uint64_t references, double share_done)
{
    static double due;
    struct timespec clock;

    clock_gettime(CLOCK_MONOTONIC, &clock);
    double now = (double)clock.tv_sec + (double)clock.tv_nsec / 1e9;
    if (now < due)
        return;
    if (due > 0 && isatty(STDERR_FILENO)) {
        fprintf(stderr, "\r\033[K%" PRIu64 " references", references);
        if (share_done >= 0)
            fprintf(stderr, " (%.0f%%)", 100 * share_done);
        progress_shown = true;
    }
    due = now + PROGRESS_SECONDS;
}

static void erase_progress(void)
{
    if (progress_shown)
        fputs("\r\033[K", stderr);
}

void result_print(const char *pattern, ...)
{
    va_list arguments;

    va_start(arguments, pattern);
    vfprintf(results ? results : stdout, pattern, arguments);
    va_end(arguments);
}

static _Noreturn void exit_saying(int status, const char *pattern, va_list arguments)
{
    erase_progress();
    vfprintf(stderr, pattern, arguments);
    fputc('\n', stderr);
    exit(status);
}

void fail(const char *pattern, ...)
{
    va_list arguments;

    va_start(arguments, pattern);
    exit_saying(2, pattern, arguments);
}

void panic(const char *pattern, ...)
{
    va_list arguments;

    va_start(arguments, pattern);
    exit_saying(125, pattern, arguments);
}

void fail_to_write(const char *what)
{
    if (errno != ENOSPC && errno != EDQUOT)
        fail("cannot write %s: %s", what, strerror(errno));
    erase_progress();
    perror(what);
    exit(STATUS_NO_ROOM);
}

int finish(void)
{
    FILE *stream = results ? results : stdout;

    if (fflush(stream) || ferror(stream))
        fail_to_write("the results");
    erase_progress();
    return 0;
}

const char *flag_value(char ***arguments, const char *flag)
{
    if (strcmp(**arguments, flag) != 0)
        return NULL;
    if (!*++*arguments)
        fail("%s needs a value", flag);
    return **arguments;
}

uint64_t flag_number(const char *flag, const char *text, uint64_t least, uint64_t most)
{
    char *end;

    errno = 0;
    uint64_t number = strtoull(text, &end, 10);
    if (!isdigit((unsigned char)*text) || *end || errno || number < least || number > most)
        fail("%s must be a whole number from %" PRIu64 " to %" PRIu64 ", not '%s'", flag, least,
             most, text);
    return number;
}

/* A table may give its frames in hexadecimal. */
static uint64_t frame_from(const char *text)
{
    char *end;

    errno = 0;
    uint64_t frame = strtoull(text, &end, strncasecmp(text, "0x", 2) == 0 ? 16 : 10);
    if (!isdigit((unsigned char)*text) || *end || errno)
        fail("--hand needs a frame's number, such as 2 or 0xB, not '%s'", text);
    return frame;
}

bool take_size(const char **at, unsigned bare_base, uint64_t *size)
{
    static const char units[] = "kmgt";
    char *end;

    errno = 0;
    *at += strspn(*at, " ");
    *size = strtoull(*at, &end, strncasecmp(*at, "0x", 2) == 0 ? 16 : (int)bare_base);
    if (!isxdigit((unsigned char)**at) || end == *at || errno)
        return false;
    end += strspn(end, " ");

    const char *unit = *end ? strchr(units, tolower((unsigned char)*end)) : NULL;
    if (unit)
        end += 1 + (tolower((unsigned char)end[1]) == 'i');
    *at = end + (tolower((unsigned char)*end) == 'b');
    return !unit || !__builtin_mul_overflow(*size, 1ull << 10 * (unit - units + 1), size);
}

static uint64_t page_size_from(const char *text)
{
    const char *end = text;
    uint64_t size;

    if (!take_size(&end, 10, &size) || *end || !size || size > LARGEST_PAGE)
        fail("--page-size needs a size from 1 to %lluG, such as 4096, 4K or 2M, not '%s'",
             LARGEST_PAGE >> 30, text);
    return size;
}

static unsigned base_from(const char *text)
{
    if (strcmp(text, "2") != 0 && strcmp(text, "10") != 0 && strcmp(text, "16") != 0)
        fail("--base must be 2, 10 or 16, not '%s'", text);
    return flag_number("--base", text, 2, 16);
}

static FILE *opened(FILE *stream, const char *name)
{
    if (!stream)
        fail("cannot read %s: %s", name, strerror(errno));
    return stream;
}

static FILE *open_text(const char *text)
{
    text = *text ? text : " "; /* not every fmemopen takes an empty buffer */
    return opened(fmemopen((char *)text, strlen(text), "r"), "the string");
}

static FILE *open_file(const char *path, const char **name)
{
    bool piped = strcmp(path, "-") == 0;

    *name = piped ? "standard input" : path;
    return opened(piped ? stdin : fopen(path, "rb"), *name);
}

static void use_stream(FILE **place, FILE *stream)
{
    if (*place)
        fail("give one input: either a string or a file");
    *place = stream;
}

static bool tlb_flag(struct start_input *start, char ***arguments)
{
    const char *value;

    if ((value = flag_value(arguments, "--tlb"))) {
        const char *complaint = tlb_shape_read(value, &start->tlb);

        if (complaint)
            fail("--tlb %s, not '%s'", complaint, value);
    } else if ((value = flag_value(arguments, "--start-tlb"))) {
        use_stream(&start->tlb_stream, open_text(value));
        start->tlb_name = "--start-tlb";
    } else if ((value = flag_value(arguments, "--start-tlb-file"))) {
        use_stream(&start->tlb_stream, open_file(value, &start->tlb_name));
    } else if ((value = flag_value(arguments, "--start-tlb-name"))) {
        start->tlb_name = value;
    }
    return value != NULL;
}

static bool start_flag(struct start_input *start, char ***arguments)
{
    const char *value;

    if ((value = flag_value(arguments, "--start"))) {
        use_stream(&start->stream, open_text(value));
        start->name = "--start";
    } else if ((value = flag_value(arguments, "--start-file"))) {
        use_stream(&start->stream, open_file(value, &start->name));
    } else if ((value = flag_value(arguments, "--start-name"))) {
        start->name = value; /* for messages, if that file is a copy */
    } else if ((value = flag_value(arguments, "--hand"))) {
        start->hand = frame_from(value);
        start->hand_given = true;
    } else if ((value = flag_value(arguments, "--now"))) {
        start->now = flag_number("--now", value, 0, LATEST_TIME);
        start->now_given = true;
    } else if ((value = flag_value(arguments, "--window"))) {
        start->window = flag_number("--window", value, 1, MOST_PAGES);
    }
    return value != NULL;
}

bool input_flag(struct input *input, char ***arguments)
{
    const char *value;

    if ((value = flag_value(arguments, "--format"))) {
        input->format = value;
    } else if ((value = flag_value(arguments, "--columns"))) {
        input->columns = value;
    } else if ((value = flag_value(arguments, "--skip"))) {
        input->skip = flag_number("--skip", value, 0, UINT64_MAX);
    } else if ((value = flag_value(arguments, "--base"))) {
        input->base = base_from(value);
    } else if ((value = flag_value(arguments, "--addresses"))) {
        input->addresses_wanted = flag_number("--addresses", value, 0, UINT64_MAX);
    } else if ((value = flag_value(arguments, "--page-size"))) {
        input->page_size = page_size_from(value);
    } else if ((value = flag_value(arguments, "--tick"))) {
        input->tick = flag_number("--tick", value, 0, UINT32_MAX);
        input->tick_given = true;
    } else if ((value = flag_value(arguments, "--text"))) {
        use_stream(&input->stream, open_text(value));
    } else if ((value = flag_value(arguments, "--file"))) {
        use_stream(&input->stream, open_file(value, &input->name));
    }
    return value || start_flag(&input->start, arguments) || tlb_flag(&input->start, arguments);
}
