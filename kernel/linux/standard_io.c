/* Standard input is a pipe that the kernel refills, from the link or with a line as it is typed. */
#include "kernel/linux/standard_io.h"

#include "drivers/console.h"
#include "drivers/link.h"
#include "kernel/linux/open_file.h"
#include "kernel/linux/pipe.h"
#include "kernel/user_memory.h"

#define CONTROL(letter) ((letter) - '@')
#define HANG_UP         0xff /* the faultline command sends this when its own input has ended */
#define DELETE          0x7f

_Static_assert(LINK_INPUT_BYTES <= PIPE_BYTES, "one read from the link must fit in a pipe");

bool standard_io_is_console(void)
{
    return settings.console || !link_present();
}

static size_t read_line(char *line)
{
    static bool after_return, hung_up;
    size_t length = 0;

    while (!hung_up && length < PIPE_BYTES && (!length || line[length - 1] != '\n')) {
        int c = console_get();

        hung_up = c == HANG_UP;
        if ((c < 0 && !block_on(&console_typing)) || c == CONTROL('D') || hung_up)
            break;
        if (c == '\b' || c == DELETE) {
            console_write("\b \b", length > 0 ? 3 : 0);
            length -= length > 0;
        } else if (c >= ' ' || c == '\t' || c == '\r' || (c == '\n' && !after_return)) {
            line[length] = (char)(c == '\r' ? '\n' : c);
            console_write(&line[length++], 1);
        }
        if (c >= 0)
            after_return = c == '\r';
    }
    return length;
}

void standard_io_open(void)
{
    struct pipe *input = pipe_create();

    if (!input)
        panic("standard input needs more memory than this machine has");
    input->has_writer = false;
    input->refill = standard_io_is_console() ? read_line : link_read;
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
