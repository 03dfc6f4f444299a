/* Reads a cpio archive in the "newc" format: for each file a header of hexadecimal fields, its name
 * and its bytes, each padded to four. */
#include "kernel/archive.h"

#include "kernel/files.h"
#include "lib/format.h"
#include "lib/string.h"
#include "lib/upcalls.h"

struct header {
    char magic[6], unused[6][8], file_size[8], unused_too[4][8], name_size[8], checksum[8];
};

struct member {
    const char *name, *bytes;
    uint32_t size;
};

/* Reads the file at `*offset`, and moves past it. False at the end of the archive. */
static bool read_file(const char *archive, size_t size, size_t *offset, struct member *file)
{
    const struct header *header = (const struct header *)(archive + *offset);
    uint32_t name_size;

    if (*offset + sizeof *header > size ||
        memcmp(header->magic, "070701", sizeof header->magic) != 0 ||
        !parse_digits(header->file_size, sizeof header->file_size, 16, &file->size) ||
        !parse_digits(header->name_size, sizeof header->name_size, 16, &name_size))
        panic("expected a cpio header at byte %zu of the boot module. " ARCHIVE_ADVICE, *offset);

    size_t start = ROUND_UP(*offset + sizeof *header + name_size, 4);
    if (name_size > size || start > size || file->size > size - start)
        panic("the boot module ends in the middle of a file. " ARCHIVE_ADVICE);
    file->name = (const char *)(header + 1);
    file->bytes = archive + start;
    *offset = ROUND_UP(start + file->size, 4);
    return strcmp(file->name, "TRAILER!!!") != 0;
}

void archive_init(const char *archive, size_t size)
{
    struct member file;

    for (size_t offset = 0; read_file(archive, size, &offset, &file);) {
        struct object *object = object_create(file.bytes, file.size);

        if (!object || file_add(file.name, object))
            panic("the boot module's files need more memory than this machine has");
        object->mode = name_is_writable(file.name) ? 0555 : 0755;
        object_release(object);
    }
}
