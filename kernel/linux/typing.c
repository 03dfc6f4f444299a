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
#define DELETE_AHEAD    0x100
#define ESCAPE          0x1b

static uint8_t keys[1024]; /* a ring; while it is full, the rest wait in the device */
static unsigned keys_put, keys_taken;

static char line[PIPE_BYTES];
static size_t length, cursor;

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
        console_write(line + cursor, length - cursor);
        length = cursor = steps_back = 0;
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

/* Terminals send ESC [ A for the up arrow, and so on. Each such key becomes the control key that
 * does the same in most shells, and other sequences become 0. */
static int decode(int c)
{
    static const char endings[] = "ABCDHF", controls[] = "PNFBAE";
    static unsigned seen; /* of a sequence's characters */
    static int parameter; /* the latest of them */

    if (c == ESCAPE || (seen == 1 && (c == '[' || c == 'O')) || (seen > 1 && c >= ' ' && c < '@')) {
        seen = c == ESCAPE ? 1 : seen + 1;
        parameter = c;
        return 0;
    }

    bool ends_sequence = seen > 1 && c >= '@' && c < DELETE;
    bool is_delete_key = seen == 3 && parameter == '3' && c == '~';
    seen = 0;
    if (!ends_sequence)
        return c;
    if (is_delete_key)
        return DELETE_AHEAD;
    return strchr(endings, c) ? CONTROL(controls[strchr(endings, c) - endings]) : 0;
}

/* A place outside the line is passed over. */
static void move_to(size_t place)
{
    if (place > length)
        return;
    for (; cursor > place; cursor--)
        console_print("\b");
    console_write(line + cursor, place - cursor);
    cursor = place;
}

/* Puts `size` characters in the place of those from `from` up to `to`, and the cursor after them.
 */
static void replace(size_t from, size_t to, const char *text, size_t size)
{
    if (from > to || to > length)
        return;
    move_to(from);
    memmove(line + from + size, line + to, length - to);
    memcpy(line + from, text, size);
    length += size - (to - from);
    move_to(length);
    for (size_t spare = size; spare < to - from; spare++, cursor++)
        console_print(" ");
    move_to(from + size);
}

static void recall(unsigned steps)
{
    if (steps > MIN(lines_kept, LENGTH(history)))
        return;

    const char *text = steps ? history[(lines_kept - steps) % LENGTH(history)] : "";
    steps_back = steps;
    replace(0, length, text, strlen(text));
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
    if (c == '\b' || c == DELETE)
        replace(cursor - 1, cursor, "", 0);
    else if (c == DELETE_AHEAD)
        replace(cursor, cursor + 1, "", 0);
    else if (c == CONTROL('U'))
        replace(0, length, "", 0);
    else if (c == CONTROL('B') || c == CONTROL('F'))
        move_to(c == CONTROL('B') ? cursor - 1 : cursor + 1);
    else if (c == CONTROL('A') || c == CONTROL('E'))
        move_to(c == CONTROL('A') ? 0 : length);
    else if (c == CONTROL('P') || c == CONTROL('N'))
        recall(c == CONTROL('P') ? steps_back + 1 : steps_back - 1);
    else if (c >= ' ' || c == '\t')
        replace(cursor, cursor, &(char){(char)c}, 1);
    if (is_newline) {
        replace(length, length, "\n", 1);
        remember();
    }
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
    length = cursor = 0;
    return count;
}
