/* Reads the stream through zlib if it starts as gzip does. This calls inflate and not gzread, which
 * would ignore whatever follows the last member. */
#include "tools/reader/source.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <zlib.h>

#define GZIP_ONLY (16 + MAX_WBITS)

static FILE *stream;
static const char *name;
static unsigned char buffer[1 << 15];
static z_stream zip; /* next_in and avail_in say what is left of `buffer`, gzipped or not */
static bool gzipped, inside_member;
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

static bool have_bytes(void)
{
    if (zip.avail_in == 0) {
        zip.next_in = buffer;
        zip.avail_in = read_stream(buffer, sizeof buffer);
    }
    return zip.avail_in > 0;
}

static bool starts_with(const char *magic)
{
    return zip.avail_in >= strlen(magic) && memcmp(zip.next_in, magic, strlen(magic)) == 0;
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
    zip = (z_stream){0};
    bytes_read = 0;
    length = fstat(fileno(stream), &status) == 0 ? (double)status.st_size : 0;
    have_bytes();
    refuse_other_containers();
    gzipped = inside_member = starts_with("\x1f\x8b");
    if (gzipped && inflateInit2(&zip, GZIP_ONLY) != Z_OK)
        fail("cannot unzip %s: zlib would not start", source_name());
}

void source_close(void)
{
    if (gzipped)
        inflateEnd(&zip);
    gzipped = false;
}

static size_t unzip(unsigned char *to, size_t size)
{
    zip.next_out = to;
    zip.avail_out = size;
    while (zip.avail_out > 0 && (have_bytes() || inside_member)) {
        int result = inflate(&zip, Z_NO_FLUSH);

        if (result == Z_BUF_ERROR)
            fail("%s is a truncated gzip file: copy or download it again", source_name());
        if (result != Z_OK && result != Z_STREAM_END)
            fail("%s is a damaged gzip file (%s): copy or download it again", source_name(),
                 zip.msg ? zip.msg : zError(result));
        inside_member = result == Z_OK;
        if (!inside_member)
            inflateReset(&zip); /* `cat a.gz b.gz` is a gzip file too */
    }
    return size - zip.avail_out;
}

size_t source_read(unsigned char *to, size_t size)
{
    if (gzipped)
        return unzip(to, size);

    size_t buffered = MIN(size, zip.avail_in);
    memcpy(to, zip.next_in, buffered);
    zip.next_in += buffered;
    zip.avail_in -= buffered;
    return buffered + read_stream(to + buffered, size - buffered);
}
