/* Reading, printing and complaining. Nothing is buffered, and a line goes out in one write, so the
 * lines of concurrent processes do not mix. */
#include "user/runtime/runtime.h"

void write_all(int file, const void *buffer, size_t size)
{
    for (size_t done = 0; done < size;)
        done += must(write(file, (const char *)buffer + done, size - done), "write");
}

size_t read_all(int file, void *buffer, size_t size)
{
    size_t done = 0;

    for (size_t got = 1; got > 0 && done < size; done += got)
        got = must(read(file, (char *)buffer + done, size - done), "read");
    return done;
}

void print(const char *pattern, ...)
{
    char text[LONGEST_PRINT + 1];

    write_all(STDOUT, text, FORMAT_ARGUMENTS(text, sizeof text, pattern));
}

static char complaint[LONGEST_PRINT];

static void complain(void)
{
    char line[LONGEST_PRINT];
    size_t length = format(line, sizeof line, "%s: %s", program_name, complaint);

    line[length++] = '\n';
    write(STDERR, line, length);
}

void warn(const char *pattern, ...)
{
    FORMAT_ARGUMENTS(complaint, sizeof complaint, pattern);
    complain();
}

void fail(const char *pattern, ...)
{
    FORMAT_ARGUMENTS(complaint, sizeof complaint, pattern);
    complain();
    exit(1);
}

void refuse(const char *pattern, ...)
{
    FORMAT_ARGUMENTS(complaint, sizeof complaint, pattern);
    complain();
    exit(2);
}

int must(int result, const char *action)
{
    if (is_error((void *)result))
        fail("cannot %s: %s", action, error_text(result));
    return result;
}

const char *error_text(int error)
{
    static char other[sizeof "error 4095"];

    switch (-error) {
    case ENOENT:
        return "no such file";
    case ESRCH:
        return "no such process";
    case ENOEXEC:
        return "not a static i386 program";
    case EAGAIN:
        return "too many processes";
    case ENOMEM:
        return "out of memory";
    case EINVAL:
        return "invalid argument";
    case ENOSPC:
        return "no room";
    case EROFS:
        return "read-only";
    case ENOSYS:
        return "this kernel has no such call";
    default:
        format(other, sizeof other, "error %d", -error);
        return other;
    }
}
