/* The input's bytes, unzipped if they are gzipped. */
#pragma once

#include "tools/reader/reader.h"

void source_open(FILE *file, const char *its_name);
void source_close(void);

/* Reads `size` bytes, or fewer only at the end. */
size_t source_read(unsigned char *to, size_t size);

const char *source_name(void);
double source_share_read(void); /* negative if the length is unknown */
