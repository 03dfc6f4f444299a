/* Takes the place of tools/reader/gzip.c in the web page, whose input is always text. */
#include "tools/reader/gzip.h"
#include "tools/reader/source.h"

static _Noreturn void refuse_gzip(void)
{
    fail("%s is gzipped, and this page takes only text", source_name());
}

void gzip_open(byte_reader *read_zipped, const char *its_name)
{
    refuse_gzip();
}

size_t gzip_read(unsigned char *to, size_t size)
{
    refuse_gzip();
}

void gzip_close(void)
{
}
