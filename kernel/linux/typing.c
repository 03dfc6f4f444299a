/* Keys are taken from the console as they come, so that Ctrl-C is seen while nobody reads. They are
 * echoed only when a program asks for a line. */
#include "kernel/linux/typing.h"

#include "drivers/console.h"
#include "kernel/linux/pipe.h"
#include "kernel/process.h"
#include "lib/format.h"
#include "lib/string.h"

#define CONTROL(letter) ((letter) - '@')
#define HANG_UP         0xff /* the faultline command sends this when its own input has ended */
#define DELETE          0x7f
#define ESCAPE          0x1b

static uint8_t keys[1024]; /* a ring; while it is full, the rest wait in the device */
static unsigned keys_put, keys_taken;

static char line[PIPE_BYTES];
static size_t length;

static char history[32][256];
static unsigned lines_kept, steps_back; /* the second is 0 unless the line came from the history */

static void collect_keys(void)
{
    for (int c; keys_put - keys_taken < LENGTH(keys) && (c = console_get()) >= 0;) {
        if (c != CONTROL('C')) {
            keys[keys_put++ % LENGTH(keys)] = c;
            continue;
        }
        keys_taken = keys_put;
        length = steps_back = 0;
        console_print("^C\n");
        for_each_process (process)
            signal_send(process, (struct signal_info){SIGINT, .code = SI_KERNEL});
    }
    wake_all(keys);
}

void typing_start(void)
{
    console_listen(collect_keys);
}

/* Terminals send ESC [ A for the up arrow, and ESC [ B for the down. Those become Ctrl-P and
 * Ctrl-N, and other such sequences become 0. */
static int decode(int c)
{
    static unsigned seen; /* of a sequence's characters */

    if (c == ESCAPE || (seen == 1 && (c == '[' || c == 'O')) || (seen > 1 && c >= ' ' && c < '@')) {
        seen = c == ESCAPE ? 1 : 2;
        return 0;
    }

    bool ends_sequence = seen > 1 && c >= '@' && c < DELETE;
    seen = 0;
    return !ends_sequence ? c : c == 'A' ? CONTROL('P') : c == 'B' ? CONTROL('N') : 0;
}

static void erase(size_t count)
{
    for (; count > 0 && length > 0; count--, length--)
        console_print("\b \b");
}

static void recall(unsigned steps)
{
    if (steps > MIN(lines_kept, LENGTH(history)))
        return;
    steps_back = steps;
    erase(length);
    if (steps > 0)
        length = format(line, sizeof line, "%s", history[(lines_kept - steps) % LENGTH(history)]);
    console_write(line, length);
}

static void remember(void)
{
    if (length > 1 && length <= sizeof history[0])
        format(history[lines_kept++ % LENGTH(history)], length, "%.*s", (int)length - 1, line);
    steps_back = 0;
}

/* Returns whether the line is finished. */
static bool take(int c)
{
    static bool after_return;
    bool is_newline = c == '\r' || (c == '\n' && !after_return);

    after_return = c == '\r';
    if (c == '\b' || c == DELETE || c == CONTROL('U')) {
        erase(c == CONTROL('U') ? length : 1);
    } else if (c == CONTROL('P') || c == CONTROL('N')) {
        recall(c == CONTROL('P') ? steps_back + 1 : steps_back - 1);
    } else if (is_newline || c >= ' ' || c == '\t') {
        line[length] = (char)(is_newline ? '\n' : c);
        console_write(&line[length++], 1);
    }
    if (is_newline)
        remember();
    return is_newline || c == CONTROL('D') || length == sizeof line;
}

int typing_read_line(char *buffer)
{
    static bool hung_up;

    for (bool finished = false; !finished && !hung_up;) {
        if (keys_taken == keys_put)
            collect_keys();
        if (keys_taken != keys_put) {
            int c = keys[keys_taken++ % LENGTH(keys)];

            hung_up = c == HANG_UP;
            finished = hung_up || take(decode(c));
        } else if (!block_on(keys)) {
            return -EINTR;
        }
    }

    int count = (int)length;
    memcpy(buffer, line, length);
    length = 0;
    return count;
}
