/* Reads the stream, through gzip.c if it starts as gzip does. */
#include "tools/reader/source.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

#include "tools/reader/gzip.h"

static FILE *stream;
static const char *name;
static unsigned char head[16]; /* the first bytes, which tell what kind of file it is */
static size_t head_length, head_taken;
static bool gzipped;
static double bytes_read, length;

const char *source_name(void)
{
    return name;
}

double source_share_read(void)
{
    return length > 0 ? bytes_read / length : -1;
}

static size_t read_stream(unsigned char *to, size_t size)
{
    size_t got = feof(stream) ? 0 : fread(to, 1, size, stream);

    if (ferror(stream))
        fail("cannot read %s: %s", source_name(), strerror(errno));
    bytes_read += (double)got;
    return got;
}

static size_t read_as_stored(unsigned char *to, size_t size)
{
    size_t from_head = MIN(size, head_length - head_taken);

    memcpy(to, head + head_taken, from_head);
    head_taken += from_head;
    return from_head + read_stream(to + from_head, size - from_head);
}

static bool starts_with(const char *magic)
{
    return head_length >= strlen(magic) && memcmp(head, magic, strlen(magic)) == 0;
}

static void refuse_other_containers(void)
{
    static const char *const containers[][2] = {
        {"PK\3\4", "a zip archive or an Office file: unpack it, or save the sheet as CSV"},
        {"\xd0\xcf\x11\xe0", "an Office file: save the sheet as CSV"},
        {"%PDF-", "a PDF: copy the string out of it"},
        {"{\\rtf", "rich text: save it as plain text"},
        {"\3757zXZ", "packed by xz: unpack it with xz -d"},
        {"BZh91AY", "packed by bzip2: unpack it with bzip2 -d"},
        {"\x28\xb5\x2f\xfd", "packed by zstd: unpack it with zstd -d"},
        {"\177ELF", "a program: record its references with run --trace"},
    };

    for (size_t i = 0; i < LENGTH(containers); i++)
        if (starts_with(containers[i][0]))
            fail("%s is %s", source_name(), containers[i][1]);
}

void source_open(FILE *file, const char *its_name)
{
    struct stat status;

    source_close();
    stream = file;
    name = its_name;
    bytes_read = 0;
    length = fstat(fileno(stream), &status) == 0 ? (double)status.st_size : 0;
    head_length = read_stream(head, sizeof head);
    head_taken = 0;
    refuse_other_containers();
    gzipped = starts_with("\x1f\x8b");
    if (gzipped)
        gzip_open(read_as_stored, name);
}

void source_close(void)
{
    if (gzipped)
        gzip_close();
    gzipped = false;
}

size_t source_read(unsigned char *to, size_t size)
{
    return gzipped ? gzip_read(to, size) : read_as_stored(to, size);
}
