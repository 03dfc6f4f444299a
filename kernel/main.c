/* Start-up. The command line is settings, then `--`, then the first program and its arguments, in
 * which %XX stands for any byte:   frames=64 tuned=1 -- /bin/sort 1M */
#include "drivers/ata.h"
#include "drivers/console.h"
#include "drivers/cpu.h"
#include "drivers/link.h"
#include "drivers/pic.h"
#include "kernel/archive.h"
#include "kernel/clock.h"
#include "kernel/files.h"
#include "kernel/instruments/reference_string.h"
#include "kernel/instruments/setting_words.h"
#include "kernel/instruments/tlb.h"
#include "kernel/instruments/tlb_feed.h"
#include "kernel/linux/elf.h"
#include "kernel/linux/exec.h"
#include "kernel/linux/standard_io.h"
#include "kernel/multiboot.h"
#include "kernel/syscall.h"
#include "lib/format.h"
#include "lib/string.h"
#include "mm/disk_transfer.h"
#include "mm/observer.h"
#include "mm/swap.h"
#include "mm/watch/future.h"

/* Intel SDM 3A, "Control Registers". */
#define CR0_EMULATE_FPU 0x04
#define CR0_NATIVE_FPU  0x22
#define CR4_SSE         0x600

static struct arguments first_program = {"/bin/sh", sizeof "/bin/sh", 1};

/* Cuts the next word off the line. NULL at the end. */
static char *next_word(char **line)
{
    while (**line == ' ')
        ++*line;

    char *word = *line, *end = strchr(word, ' ');
    *line = end ? end + 1 : word + strlen(word);
    if (end)
        *end = '\0';
    return *word ? word : NULL;
}

/* Decodes the words in place. %00 alone is an empty one. */
static void read_arguments(char *line)
{
    char *start = line, *out = line;
    unsigned count = 0;
    uint32_t byte;

    for (char *word; (word = next_word(&line)); count++) {
        for (; *word; word++) {
            if (*word == '%' && parse_digits(word + 1, 2, 16, &byte))
                word += 2;
            else
                byte = (uint8_t)*word;
            if (byte)
                *out++ = (char)byte;
        }
        *out++ = '\0';
    }
    if (count > 0)
        first_program = (struct arguments){start, out - start, count};
}

static void read_command_line(char *line)
{
    const char *complaint = NULL;

    for (char *word; !complaint && (word = next_word(&line)) && strcmp(word, "--") != 0;)
        complaint = settings_assign(word);
    if (complaint || (complaint = settings_finish()))
        panic("on the command line, %s", complaint);
    if (settings.frames < FEWEST_FRAMES)
        panic("on the command line, frames must be at least %u", FEWEST_FRAMES);
    read_arguments(line);
}

static void start_first_program(void)
{
    char name[PATH_BYTES];

    format(name, sizeof name, "%s", first_program.bytes);
    path_tidy(name);

    const struct file *file = file_find(name);
    const char *refusal =
        file ? elf_refusal(file->object, file->object->boot_bytes) : "there is no such file";

    if (refusal) {
        console_print("%s cannot run: %s\n", first_program.bytes, refusal);
        if (!link_present())
            halt();
        result_print("refused\t%s\n", refusal);
        process_exit(2 << 8);
    }
    standard_io_open();
    exec(file->object, &first_program);
    trap_return(current->frame, trap_prepare_return());
}

_Noreturn void kernel_main(uint32_t magic, paddr_t information); /* from boot/entry.S */

void kernel_main(uint32_t magic, paddr_t information)
{
    char *command_line;
    const char *archive;
    size_t archive_size;

    segments_init();
    stacks_init();
    pic_init();
    console_init();
    WRITE_CR(0, (READ_CR(0) & ~CR0_EMULATE_FPU) | CR0_NATIVE_FPU);
    WRITE_CR(4, READ_CR(4) | CR4_SSE);

    multiboot_read(magic, information, &command_line, &archive, &archive_size);
    read_command_line(command_line);
    if (!archive_size)
        panic("there is no boot module, so there is no program to run. " ARCHIVE_ADVICE);
    clock_init();
    ata_is_instant = settings.instant_disk;
    link_init(settings.console);
    syscalls_init();

    frames_init();
    shares_init();
    swap_init();
    transfers_init();
    mechanisms_start();
    tlb_start();
    observers_start();
    OBSERVE(EVENT_START);
    archive_init(archive, archive_size);
    if (file_find("sys/future"))
        future_init(file_find("sys/future")->object);
    if (file_find("sys/start"))
        strings_start_from(file_find("sys/start")->object);
    if (file_find("sys/numbers"))
        strings_number_pages(file_find("sys/numbers")->object);
    if (file_find("sys/tlb") && tlb.size)
        tlb_feed_number_pages(file_find("sys/tlb")->object);

    console_print("Faultline: policy %s, %u frames, %u KiB of swap\n", policy_name,
                  (unsigned)settings.frames, swap_slots() * (PAGE_SIZE / 1024));
    process_start_first(start_first_program);
}
