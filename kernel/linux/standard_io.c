/* Standard input is a pipe that the kernel refills, from the link or with a line as it is typed. */
#include "kernel/linux/standard_io.h"

#include "drivers/console.h"
#include "drivers/link.h"
#include "kernel/linux/open_file.h"
#include "kernel/linux/pipe.h"
#include "kernel/linux/typing.h"
#include "kernel/syscall.h"
#include "kernel/user_memory.h"

enum {
    TCGETS = 0x5401,
    TCSETS,
    TCSETSW,
    TCSETSF,
    TIOCGWINSZ = 0x5413
};

_Static_assert(LINK_INPUT_BYTES <= PIPE_BYTES, "one read from the link must fit in a pipe");

bool standard_io_is_console(void)
{
    return settings.console || !link_present();
}

bool standard_io_is_terminal(const struct open_file *open)
{
    static bool told;
    bool is_input = open->kind == OPEN_PIPE && open->pipe->refill;
    unsigned descriptor = is_input ? 0 : open->stream == STREAM_STDOUT ? 1 : 2;

    if (!is_input && open->kind != OPEN_OUTPUT)
        return false;
    if (!(settings.terminal >> descriptor & 1))
        return standard_io_is_console();
    if (!told)
        result_print("terminal\n");
    return told = true;
}

/* Only an output says that it is a terminal here, so that no program tries to edit lines itself. */
int standard_io_control(const struct open_file *open, unsigned request, vaddr_t argument)
{
    /* A terminal's usual modes: whole lines, echo, and newlines made into CR LF. */
    static const uint32_t modes[9] = {0x500, 0x5, 0xbf, 0x3b};
    static const uint16_t rows_and_columns[4] = {24, 80};

    if (open->kind != OPEN_OUTPUT || !standard_io_is_terminal(open))
        return -ENOTTY;
    if (request == TCGETS)
        return copy_to_user(argument, modes, sizeof modes);
    if (request == TIOCGWINSZ)
        return copy_to_user(argument, rows_and_columns, sizeof rows_and_columns);
    return request >= TCSETS && request <= TCSETSF ? lack(-EINVAL, "changing the terminal's modes")
                                                   : -ENOTTY;
}

static int read_link(char *bytes)
{
    return (int)link_ask(STREAM_STDIN, bytes, LINK_INPUT_BYTES);
}

void standard_io_open(void)
{
    struct pipe *input = pipe_create();

    if (!input)
        panic("standard input needs more memory than this machine has");
    input->has_writer = false;
    input->refill = standard_io_is_console() ? typing_read_line : read_link;
    if (standard_io_is_console())
        typing_start();
    descriptor_open(&(struct open_file){OPEN_PIPE, .readable = true, .pipe = input}, false);
    descriptor_open(&(struct open_file){OPEN_OUTPUT, .writable = true, .stream = STREAM_STDOUT},
                    false);
    descriptor_open(&(struct open_file){OPEN_OUTPUT, .writable = true, .stream = STREAM_STDERR},
                    false);
}

int output_put(unsigned stream, const char *bytes, size_t size)
{
    if (standard_io_is_console())
        console_write(bytes, size);
    else
        link_write(stream, bytes, size);
    return (int)size;
}

static int take_output(vaddr_t piece, size_t size, size_t done, const void *stream)
{
    char bytes[PAGE_SIZE];

    if (copy_from_user(bytes, piece, size))
        return -EFAULT;
    output_put(*(const unsigned *)stream, bytes, size);
    return 0;
}

static int gather(vaddr_t piece, size_t size, size_t done, const void *bytes)
{
    return copy_from_user(*(char *const *)bytes + done, piece, size);
}

/* As with a pipe, no other process's output can come in the middle of a small write. */
int output_write(unsigned stream, vaddr_t buffer, size_t size)
{
    if (size > PIPE_ATOMIC)
        return move_by_pages(buffer, size, take_output, &stream);

    char bytes[PIPE_ATOMIC];
    int count = move_by_pages(buffer, size, gather, &(char *){bytes});
    return count > 0 ? output_put(stream, bytes, count) : count;
}
