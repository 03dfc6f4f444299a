/* The commands that the shell carries out itself. Most show what the pager is doing. */
#include "user/shell/shell.h"

#define VIEW_PAGES 4096 /* room for the longest view; only what it fills is ever resident */

/* Reads a built-in command's number. Complains, and returns false, if it is not one. */
static bool read_number(const char *command, const char *text, int *number)
{
    uint32_t value;

    if (!parse_digits(text, strlen(text), 10, &value) || value > INT32_MAX) {
        warn("%s: '%s' is not a number", command, text);
        return false;
    }
    *number = (int)value;
    return true;
}

/* The exit status of a built-in command that made one system call. */
static int outcome(const char *command, int result)
{
    if (result < 0)
        warn("%s: %s", command, error_text(result));
    return result < 0;
}

struct builtin {
    const char *name, *arguments, *help;
    int (*run)(const struct builtin *self, char **arguments);
    int least, most; /* arguments */
    enum view view;
};

static int show(const struct builtin *self, char **arguments)
{
    int pid = 0;

    if (arguments[0] && !read_number(self->name, arguments[0], &pid))
        return 2;

    size_t size = VIEW_PAGES * PAGE_SIZE;
    char *text = map_pages(VIEW_PAGES);
    int length = syscall(SYS_INSPECT, self->view, pid, text, size);

    if (length > 0)
        write_all(STDOUT, text, MIN((size_t)length, size));
    munmap(text, size);
    return outcome(self->name, length);
}

static int vmstat(const struct builtin *self, char **arguments)
{
    int seconds, count = INT32_MAX;

    if (!arguments[0])
        return show(self, arguments);
    if (!read_number(self->name, arguments[0], &seconds) ||
        (arguments[1] && !read_number(self->name, arguments[1], &count)))
        return 2;
    if (seconds == 0) {
        warn("%s: N must be 1 or more", self->name);
        return 2;
    }
    vmstat_repeat(seconds, count);
    return 0;
}

static int wait_for_all(const struct builtin *self, char **arguments)
{
    while (reap(-1, 0) >= 0)
        continue;
    return 0;
}

static int send_signal(const struct builtin *self, char **arguments)
{
    int signal = SIGTERM, pid;

    if (arguments[1]) {
        const char *option = *arguments++;

        if (*option != '-')
            return outcome(self->name, -EINVAL);
        if (!read_number(self->name, option + 1, &signal))
            return 2;
    }
    return read_number(self->name, arguments[0], &pid) ? outcome(self->name, kill(pid, signal)) : 2;
}

static int leave(const struct builtin *self, char **arguments)
{
    int status = last_status;

    if (arguments[0] && !read_number(self->name, arguments[0], &status))
        return 2;
    exit(status);
}

static int echo(const struct builtin *self, char **arguments)
{
    for (; *arguments; arguments++) {
        write_all(STDOUT, *arguments, strlen(*arguments));
        write_all(STDOUT, " ", arguments[1] != NULL);
    }
    print("\n");
    return 0;
}

/* Returns 0 or an error. */
static int copy_out(int file)
{
    static char bytes[PAGE_SIZE];
    int count = file;

    while (file >= 0 && (count = read(file, bytes, sizeof bytes)) > 0)
        write_all(STDOUT, bytes, count);
    if (file != STDIN)
        close(file);
    return count == -EINTR ? 0 : count;
}

static int cat(const struct builtin *self, char **arguments)
{
    int status = *arguments ? 0 : outcome(self->name, copy_out(STDIN));

    for (; *arguments; arguments++)
        status |= outcome(*arguments, copy_out(open(*arguments)));
    return status;
}

static int remove(const struct builtin *self, char **arguments)
{
    int status = 0;

    for (; *arguments; arguments++)
        status |= outcome(*arguments, syscall(SYS_UNLINK, *arguments));
    return status;
}

static int history(const struct builtin *self, char **arguments)
{
    history_show();
    return 0;
}

static void put_count(const char *before, uint64_t count, const char *noun)
{
    char text[64];

    write_all(STDERR, text,
              format(text, sizeof text, "%s%llu %s%s", before, count, noun, count == 1 ? "" : "s"));
}

/* Programs in the background do not count, since none is reaped meanwhile. */
static int time(const struct builtin *self, char **arguments)
{
    static struct pipeline line = {.count = 1};
    struct counters before = read_counters(COUNTERS_CHILDREN);
    uint64_t start = clock_ms(SINCE_BOOT);

    line.commands[0].argv = arguments;

    int status = run_pipeline(&line);
    struct counters after = read_counters(COUNTERS_CHILDREN);

    put_count("", after.faults - before.faults, "fault");
    put_count(", ", after.zero_fills - before.zero_fills, "zero fill");
    put_count(", ", after.page_ins - before.page_ins, "page-in");
    put_count(", ", after.page_outs - before.page_outs, "page-out");
    put_count(", in ", clock_ms(SINCE_BOOT) - start, "millisecond");
    write_all(STDERR, "\n", 1);
    return status;
}

static int help(const struct builtin *self, char **arguments);

static const struct builtin builtins[] = {
    {"ls", "", "list the programs and files", show, 0, 0, VIEW_FILES},
    {"cat", "[FILE...]", "show files, or the input", cat, 0, LONGEST_LINE},
    {"echo", "[WORD...]", "show the words", echo, 0, LONGEST_LINE},
    {"rm", "FILE...", "remove files", remove, 1, LONGEST_LINE},
    {"ps", "", "list the processes", show, 0, 0, VIEW_PROCESSES},
    {"vmstat", "[N [COUNT]]", "show the counters, or a line every N seconds", vmstat, 0, 2,
     VIEW_COUNTERS},
    {"frames", "", "show what each frame holds", show, 0, 0, VIEW_FRAMES},
    {"pmap", "[PID]", "show a process's regions, or the shell's", show, 0, 1, VIEW_REGIONS},
    {"tables", "[PID]", "show a process's page tables, or the shell's", show, 0, 1, VIEW_TABLES},
    {"time", "PROGRAM...", "run it, and show its faults", time, 1, LONGEST_LINE},
    {"wait", "", "wait for the programs in the background", wait_for_all, 0, 0},
    {"kill", "[-SIGNAL] PID", "end a process", send_signal, 1, 2},
    {"history", "", "list the lines typed; the arrow keys bring them back", history, 0, 0},
    {"help", "[NAME]", "show this, or more about one program", help, 0, 1},
    {"exit", "[N]", "leave, with status N or the last command's", leave, 0, 1},
};

static const struct builtin *builtin_named(const char *name)
{
    for (const struct builtin *each = builtins; each < builtins + LENGTH(builtins); each++)
        if (strcmp(each->name, name) == 0)
            return each;
    return NULL;
}

static void describe(const struct builtin *builtin)
{
    print("  %-7s %-14s %s\n", builtin->name, builtin->arguments, builtin->help);
}

static bool help_on(const char *name)
{
    if (builtin_named(name))
        describe(builtin_named(name));
    return builtin_named(name) || help_on_program(name);
}

static int help(const struct builtin *self, char **arguments)
{
    if (*arguments)
        return outcome(*arguments, help_on(*arguments) ? 0 : -ENOENT);
    print("Type PROGRAM [ARG...], with | between programs, and & after for the background.\n"
          "< FILE gives a program its input, and > FILE takes its output. Ctrl-C ends it.\n");
    for (const struct builtin *each = builtins; each < builtins + LENGTH(builtins); each++)
        describe(each);
    print("The programs, each of which takes --help:\n");
    help_list_programs();
    print("Try: time sort 2M\n");
    return 0;
}

int run_builtin(char **argv)
{
    const struct builtin *builtin = builtin_named(argv[0]);
    int count = 0;

    while (argv[count + 1])
        count++;
    /* The programs do not look for it themselves, since that would be part of every count. */
    if (count == 1 && !strcmp(argv[1], "--help") && strcmp(argv[0], "echo") != 0 &&
        help_on(argv[0]))
        return 0;
    if (!builtin)
        return -1;
    if (count >= builtin->least && count <= builtin->most)
        return builtin->run(builtin, argv + 1);
    warn("usage: %s %s", builtin->name, builtin->arguments);
    return 2;
}
