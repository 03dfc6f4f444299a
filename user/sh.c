/* sh [-c LINE]: runs programs, and shows what the pager does with them. This is the guest's shell.
 * The kernel echoes and edits what is typed. */
#include "user/shell/shell.h"

int last_status;
bool is_interactive;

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

    const struct redirection *to = line.commands[0].redirections;
    bool is_plain = line.count == 1 && !line.background && !to[STDIN].file && !to[STDOUT].file &&
                    !to[STDERR].file;
    int status = is_plain ? run_builtin(line.commands[0].argv) : -1;

    return status >= 0 ? status : run_pipeline(&line);
}

/* Returns the next line, or NULL if it is too long. Exits at the end of the input. It reads a byte
 * at a time, so as to leave what follows for the program that the line starts. */
static const char *read_line(void)
{
    static char line[LONGEST_LINE + 1];
    size_t length = 0;
    char c = '\0';
    int count;

    for (; (count = read(STDIN, &c, 1)) == 1 && c != '\n'; length++)
        if (length < LONGEST_LINE)
            line[length] = c;
    if (count == -EINTR)
        return "";
    if (length == 0 && c != '\n') {
        print("\n");
        exit(last_status);
    }
    line[MIN(length, LONGEST_LINE)] = '\0';
    history_add(line);
    return length <= LONGEST_LINE ? line : NULL;
}

/* Ctrl-C only has to end whatever the shell is waiting for. */
static void on_interrupt(int number, const struct signal_info *info, void *context)
{
}

int main(int argc, char **argv)
{
    if (argc > 2 && !strcmp(argv[1], "-c")) {
        const char *line = argv[argc > 3 && !strcmp(argv[2], "--") ? 3 : 2];

        return run_line(strlen(line) <= LONGEST_LINE ? line : NULL);
    }
    require_usage(argc == 1, "[-c LINE]");
    is_interactive = true;
    on_signal(SIGINT, on_interrupt, 0);
    for (;;) {
        while (reap(-1, WNOHANG) >= 0)
            continue;
        print("faultline$ ");
        last_status = run_line(read_line());
    }
}
