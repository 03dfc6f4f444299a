/* Unzips with zlib. This calls inflate and not gzread, which would ignore whatever follows the last
 * member. */
#include "tools/reader/gzip.h"

#include <zlib.h>

#include "tools/reader/reader.h"

#define GZIP_ONLY (16 + MAX_WBITS)

static byte_reader *read_more;
static const char *name;
static unsigned char buffer[1 << 15];
static z_stream zip; /* next_in and avail_in say what is left of `buffer` */
static bool inside_member;

void gzip_open(byte_reader *read_zipped, const char *its_name)
{
    read_more = read_zipped;
    name = its_name;
    zip = (z_stream){0};
    inside_member = true;
    if (inflateInit2(&zip, GZIP_ONLY) != Z_OK)
        fail("cannot unzip %s: zlib would not start", name);
}

void gzip_close(void)
{
    inflateEnd(&zip);
}

static bool have_bytes(void)
{
    if (zip.avail_in == 0) {
        zip.next_in = buffer;
        zip.avail_in = read_more(buffer, sizeof buffer);
    }
    return zip.avail_in > 0;
}

size_t gzip_read(unsigned char *to, size_t size)
{
    zip.next_out = to;
    zip.avail_out = size;
    while (zip.avail_out > 0 && (have_bytes() || inside_member)) {
        int result = inflate(&zip, Z_NO_FLUSH);

        if (result == Z_BUF_ERROR)
            fail("%s is a truncated gzip file: copy or download it again", name);
        if (result != Z_OK && result != Z_STREAM_END)
            fail("%s is a damaged gzip file (%s): copy or download it again", name,
                 zip.msg ? zip.msg : zError(result));
        inside_member = result == Z_OK;
        if (!inside_member)
            inflateReset(&zip); /* `cat a.gz b.gz` is a gzip file too */
    }
    return size - zip.avail_out;
}
