/* The ELF header and program headers (System V ABI, chapters 4 and 5). */
#include "kernel/linux/elf.h"

#include "kernel/process.h"
#include "kernel/user_memory.h"
#include "lib/string.h"
#include "mm/sharing/mmap.h"

struct header {
    char magic[4];
    uint8_t word_size, byte_order, unused[10];
    uint16_t type, machine;
    uint32_t version, entry, segments_offset, sections_offset, flags;
    uint16_t header_size, segment_size, segment_count;
};

struct segment {
    uint32_t type, offset, address, physical, file_size, memory_size, flags, alignment;
};

enum {
    WORDS_32 = 1,
    WORDS_64 = 2,
    MACHINE_386 = 3
};
enum {
    TYPE_FIXED = 2,
    TYPE_MOVABLE = 3
};
enum {
    SEGMENT_LOAD = 1,
    SEGMENT_INTERPRETER = 3
};
enum {
    MAY_EXECUTE = 1,
    MAY_WRITE = 2,
    MAY_READ = 4
};

#define MOVABLE_BASE 0x08000000 /* where a static PIE goes */

static const struct segment *segments_of(const struct header *header)
{
    return (const struct segment *)((const char *)header + header->segments_offset);
}

static vaddr_t base_of(const struct header *header)
{
    return header->type == TYPE_MOVABLE ? MOVABLE_BASE : 0;
}

static const char *segments_refusal(const struct header *header, uint32_t file_size)
{
    const struct segment *segment = segments_of(header);
    bool entry_is_mapped = false;

    for (unsigned i = 0; i < header->segment_count; i++, segment++) {
        uint64_t start = (uint64_t)base_of(header) + segment->address;

        if (segment->type == SEGMENT_INTERPRETER)
            return "it is dynamically linked";
        if (segment->type != SEGMENT_LOAD || !segment->memory_size)
            continue;
        if (segment->file_size && (uint64_t)segment->offset + segment->file_size > file_size)
            return "it is damaged: a segment runs past the end of the file";
        if (segment->file_size > segment->memory_size ||
            (segment->file_size && segment->offset % PAGE_SIZE != start % PAGE_SIZE))
            return "it is damaged: a segment's sizes or alignment make no sense";
        if (start < USER_START || start + segment->memory_size > STACK_LIMIT)
            return "a segment lies outside the addresses that programs may use";
        entry_is_mapped |= header->entry - segment->address < segment->file_size;
    }
    return entry_is_mapped ? NULL : "it is damaged, or a library: its entry point is in no segment";
}

const char *elf_refusal(const struct object *file, const void *start)
{
    const struct header *header = start;

    if (file->size < sizeof header->magic || memcmp(header->magic, "\177ELF", 4) != 0)
        return "it is not an ELF file";
    if (file->size < sizeof *header)
        return "it is damaged: the file ends inside its header";
    if (header->word_size == WORDS_64)
        return "it is a 64-bit program";
    if (header->word_size != WORDS_32 || header->machine != MACHINE_386)
        return "it is for another processor than the i386";
    if (header->type != TYPE_FIXED && header->type != TYPE_MOVABLE)
        return "it is an object file that has not been linked";
    if (header->segment_size != sizeof(struct segment) ||
        header->segments_offset + (uint64_t)header->segment_count * sizeof(struct segment) >
            (file->writable ? MIN(file->size, PAGE_SIZE) : file->size))
        return "it is damaged: its program headers are cut short";
    return segments_refusal(header, file->size);
}

/* The pages with bytes from the file are one region, and the rest, the bss, are another. */
static int map_segment(struct object *file, const struct segment *segment, vaddr_t start)
{
    static const char zeros[PAGE_SIZE];
    struct space *space = current->space;
    unsigned protection = (segment->flags & MAY_READ ? PROT_READ : 0) |
                          (segment->flags & MAY_WRITE ? PROT_WRITE : 0) |
                          (segment->flags & MAY_EXECUTE ? PROT_EXEC : 0);
    bool has_bss = segment->memory_size > segment->file_size;
    vaddr_t bss =
        segment->file_size ? ROUND_UP(start + segment->file_size, PAGE_SIZE) : page_start(start);
    vaddr_t end = ROUND_UP(start + segment->memory_size, PAGE_SIZE);
    struct region from_file = {page_start(start),
                               bss,
                               REGION_ORDINARY,
                               protection,
                               file,
                               page_start(segment->offset),
                               has_bss && !file->writable ? segment->offset + segment->file_size
                                                          : 0};
    int error = segment->file_size ? mmap_add(space, &from_file) : 0;

    /* Only boot bytes can be cut short by `file_end`. Otherwise the rest of the page is written. */
    if (!error && has_bss && segment->file_size && file->writable)
        error = copy_to_user(start + segment->file_size, zeros, bss - (start + segment->file_size));
    if (!error && bss < end)
        error = mmap_add(space, &(struct region){bss, end, REGION_ORDINARY, protection});
    space->heap_start = space->heap_end = MAX(space->heap_start, end);
    return error;
}

int elf_map(struct object *file, const void *start, struct elf_layout *layout)
{
    const struct header *header = start;
    const struct segment *segment = segments_of(header);
    int error = 0;

    *layout = (struct elf_layout){base_of(header) + header->entry, 0, header->segment_size,
                                  header->segment_count};
    current->space->heap_start = 0;
    for (unsigned i = 0; !error && i < header->segment_count; i++, segment++) {
        vaddr_t address = base_of(header) + segment->address;

        if (segment->type != SEGMENT_LOAD || !segment->memory_size)
            continue;
        if (header->segments_offset - segment->offset < segment->file_size)
            layout->headers = address + (header->segments_offset - segment->offset);
        if (segment->flags & MAY_EXECUTE) {
            layout->code_start = layout->code_start ? layout->code_start : address;
            layout->code_end = address + segment->file_size;
        }
        layout->data_start = address; /* as on Linux, the data is the last segment */
        layout->data_end = address + segment->file_size;
        error = map_segment(file, segment, address);
    }
    return error;
}
