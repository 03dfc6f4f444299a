/* The boot information structure (Multiboot 0.6.96, 3.3). */
#include "kernel/multiboot.h"

#include "lib/string.h"
#include "lib/upcalls.h"
#include "mm/support/kmem.h"

#define LOADER_MAGIC     0x2badb002
#define HAS_COMMAND_LINE (1 << 2)
#define HAS_MODULES      (1 << 3)
#define HAS_MEMORY_MAP   (1 << 6)
#define HAS_LOADER_NAME  (1 << 9)
#define MEMORY_USABLE    1

struct information {
    uint32_t flags, memory_lower, memory_upper, boot_device;
    paddr_t command_line;
    uint32_t module_count;
    paddr_t modules;
    uint32_t symbols[4], memory_map_size;
    paddr_t memory_map;
    uint32_t drives[2], configuration;
    paddr_t loader_name;
};

struct module {
    paddr_t start, end;
};

struct __attribute__((packed)) memory_range {
    uint32_t size; /* of the rest of this entry */
    uint64_t start, length;
    uint32_t type;
};

extern char kernel_end[]; /* linker.ld */

/* Everything that the loader put in memory lies below `first_free`. */
static void add_memory(const struct information *information, paddr_t first_free)
{
    for (uint32_t at = 0; at < information->memory_map_size;) {
        const struct memory_range *range = physical_to_kernel(information->memory_map + at);
        uint64_t end = MIN(range->start + range->length, DEVICE_BASE - KERNEL_BASE);

        if (range->type == MEMORY_USABLE && range->start < end)
            kmem_add(MAX(range->start, first_free), end);
        at += sizeof range->size + range->size;
    }
}

/* Most loaders put the kernel's own path first, as it was typed, but GRUB 2 does not. A path can
 * hold spaces, so it runs to the first word that ends in .elf, if there is one. */
static char *after_own_path(const struct information *information, char *line)
{
    size_t first_word = 0;

    if (information->flags & HAS_LOADER_NAME &&
        !strncmp(physical_to_kernel(information->loader_name), "GRUB ", 5))
        return line;
    for (char *at = line; *at && strncmp(at, " -- ", 4) != 0; at++)
        if (!strncmp(at, ".elf ", 5) || !strcmp(at, ".elf"))
            return at + strlen(".elf");

    for (; line[first_word] && line[first_word] != ' '; first_word++)
        if (line[first_word] == '=' && line[0] != '/')
            return line; /* a setting */
    return strncmp(line, "-- ", 3) ? line + first_word : line;
}

void multiboot_read(uint32_t magic, paddr_t address, char **command_line, const char **archive,
                    size_t *archive_size)
{
    static char no_command_line[1];
    const struct information *information = physical_to_kernel(address);
    paddr_t first_free = kernel_to_physical(kernel_end);

    if (magic != LOADER_MAGIC || !(information->flags & HAS_MEMORY_MAP))
        panic("expected a multiboot loader and its memory map, but found magic 0x%x",
              (unsigned)magic);

    *command_line = no_command_line;
    if (information->flags & HAS_COMMAND_LINE) {
        *command_line = physical_to_kernel(information->command_line);
        first_free = MAX(first_free, information->command_line + strlen(*command_line) + 1);
        *command_line = after_own_path(information, *command_line);
    }
    *archive_size = 0;
    if (information->flags & HAS_MODULES && information->module_count > 0) {
        const struct module *module = physical_to_kernel(information->modules);

        *archive = physical_to_kernel(module->start);
        *archive_size = module->end - module->start;
        first_free = MAX(first_free, module->end);
    }
    add_memory(information, first_free);
}
