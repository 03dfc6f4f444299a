/* sh: the guest's shell. It runs programs, and shows what the pager is doing with them. The kernel
 * echoes and edits what is typed. */
#include "user/shell/shell.h"

int last_status;

static int run_line(const char *text)
{
    static struct pipeline line;
    const char *error = text ? pipeline_parse(&line, text) : "the line is too long";

    if (error) {
        warn("%s", error);
        return 2;
    }
    if (line.count == 0)
        return last_status;

    int status = line.count == 1 && !line.background ? run_builtin(line.commands[0]) : -1;

    return status >= 0 ? status : run_pipeline(&line);
}

/* Returns the next line, or NULL if it is too long. Exits at the end of the input. It reads a byte
 * at a time, so as to leave what follows for the program that the line starts. */
static const char *read_line(void)
{
    static char line[LONGEST_LINE + 1];
    size_t length = 0;
    char c = '\0';

    for (; read(STDIN, &c, 1) == 1 && c != '\n'; length++)
        if (length < LONGEST_LINE)
            line[length] = c;
    if (length == 0 && c != '\n') {
        print("\n");
        exit(last_status);
    }
    line[MIN(length, LONGEST_LINE)] = '\0';
    return length <= LONGEST_LINE ? line : NULL;
}

int main(int argc, char **argv)
{
    require_usage(argc == 1, "(it reads its commands from standard input)");
    for (;;) {
        while (reap(-1, WNOHANG) >= 0)
            continue;
        print("faultline$ ");
        last_status = run_line(read_line());
    }
}
