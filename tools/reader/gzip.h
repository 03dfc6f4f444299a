/* Unzips the input. The web page, which has no zlib, has tools/web/no_gzip.c in place of gzip.c. */
#pragma once

#include <stddef.h>

/* Reads `size` bytes, or fewer only at the end. */
typedef size_t byte_reader(unsigned char *to, size_t size);

void gzip_open(byte_reader *read_zipped, const char *its_name);
byte_reader gzip_read;
void gzip_close(void);
