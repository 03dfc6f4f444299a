/* What the bundled programs are for. mk/user.mk makes the list, from the comment that opens each.
 */
#include "user/shell/shell.h"

#define COLUMNS 76 /* and a few more fit before the first line */

/* Each is "NAME ARGUMENTS: what it does. More about it." The last is NULL. */
extern const char *const program_texts[];

static size_t length_until(const char *text, const char *end)
{
    size_t length = 0;

    while (text[length] && strncmp(text + length, end, strlen(end)) != 0)
        length++;
    return length;
}

static size_t name_length(const char *text)
{
    return MIN(length_until(text, " "), length_until(text, ": "));
}

static const char *purpose(const char *text)
{
    text += length_until(text, ": ");
    return *text ? text + 2 : text;
}

/* Each line starts at `column`. */
static void print_wrapped(const char *text, size_t length, size_t column)
{
    while (column + length > COLUMNS) {
        size_t cut = COLUMNS - column;

        while (cut > 0 && text[cut] != ' ')
            cut--;
        if (cut == 0)
            break;
        print("%.*s\n%*s", (int)cut, text, (int)column, "");
        text += cut + 1;
        length -= cut + 1;
    }
    print("%.*s\n", (int)length, text);
}

void help_list_programs(void)
{
    for (const char *const *text = program_texts; *text; text++) {
        print("  %-10.*s ", (int)name_length(*text), *text);
        print_wrapped(purpose(*text), length_until(purpose(*text), "."), 13);
    }
}

bool help_on_program(const char *name)
{
    for (const char *const *text = program_texts; *text; text++) {
        if (name_length(*text) == strlen(name) && !strncmp(*text, name, strlen(name))) {
            size_t usage = length_until(*text, ": ");

            print("usage: %.*s\nIt ", (int)usage, *text);
            print_wrapped(purpose(*text), strlen(purpose(*text)), 0);
            if (length_until(*text, "SIZE") < usage)
                print("SIZE is a number of pages, such as 64, or of bytes, such as 512K or 2M.\n");
            return true;
        }
    }
    return false;
}
