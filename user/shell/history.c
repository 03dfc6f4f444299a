/* The lines that `history` shows. The arrow keys are the kernel's work: see kernel/linux/typing.c.
 */
#include "user/shell/shell.h"

static char lines[100][200];
static unsigned count;

void history_add(const char *line)
{
    if (*line)
        format(lines[count++ % LENGTH(lines)], sizeof lines[0], "%s", line);
}

void history_show(void)
{
    for (unsigned i = count - MIN(count, LENGTH(lines)); i < count; i++)
        print("%4u  %s\n", i + 1, lines[i % LENGTH(lines)]);
}
