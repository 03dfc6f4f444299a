/* Starts the programs of a pipeline, and sees them out. */
#include "user/shell/shell.h"

/* A process that the shell has started and not yet reaped. */
struct child {
    int pid; /* 0 if this entry is free */
    bool background;
    char name[24];
};

static struct child children[64];

int reap(int which, int options)
{
    int status = 0, pid = waitpid(which, &status, options);

    while (pid == -EINTR && which > 0) /* Ctrl-C is for the program, which may take its time */
        pid = waitpid(which, &status, options);
    if (pid <= 0)
        return -1;
    for (struct child *child = children; child < children + LENGTH(children); child++) {
        if (child->pid != pid)
            continue;
        if (is_interactive &&
            (child->background || (status != 0 && status_signal(status) != SIGPIPE)))
            report_ending(pid, child->name, status);
        child->pid = 0;
    }
    return status_code(status);
}

static void redirect(int standard, int file)
{
    if (file != standard) {
        syscall(SYS_DUP2, file, standard);
        close(file);
    }
}

static void redirect_to_files(const struct command *command)
{
    for (int standard = STDIN; standard <= STDERR; standard++) {
        const struct redirection *wanted = &command->redirections[standard];
        int file = wanted->file ? syscall(SYS_OPEN, wanted->file, wanted->flags, 0644) : standard;

        if (file < 0)
            fail("cannot open %s: %s", wanted->file, error_text(file));
        redirect(standard, file);
    }
}

/* Starts one command of a pipeline, reading from `*input`. Unless it is the last, replaces `*input`
 * with a pipe from its output. Returns its pid, or an error. */
static int start(const struct command *command, int *input, bool last, bool background)
{
    char **argv = command->argv;
    struct child *child = children;
    int ends[2] = {STDIN, STDOUT};

    while (child < children + LENGTH(children) && child->pid)
        child++;

    int error = child == children + LENGTH(children) ? -EAGAIN : last ? 0 : pipe(ends);
    int pid = error ? error : fork();

    if (pid == 0) {
        if (!last)
            close(ends[0]);
        redirect(STDIN, *input);
        redirect(STDOUT, ends[1]);
        redirect_to_files(command);
        if (is_interactive)
            set_signal(SIGINT, background ? SIG_IGN : SIG_DFL);
        is_interactive = false; /* in case it starts programs of its own */
        int status = run_builtin(argv);
        if (status >= 0)
            exit(status);
        execute(argv);
    }
    if (*input != STDIN)
        close(*input);
    if (ends[1] != STDOUT)
        close(ends[1]);
    *input = ends[0];
    if (pid > 0) {
        *child = (struct child){pid, background};
        format(child->name, sizeof child->name, "%s", argv[0]);
    }
    return pid;
}

int run_pipeline(const struct pipeline *line)
{
    int pids[MOST_COMMANDS], started = 0, status = 0;
    int input = line->background ? open("/dev/null") : STDIN;

    for (; started < line->count; started++) {
        char **argv = line->commands[started].argv;

        pids[started] =
            start(&line->commands[started], &input, started == line->count - 1, line->background);
        if (pids[started] < 0) {
            warn("cannot start %s: %s", argv[0], error_text(pids[started]));
            break;
        }
        if (line->background)
            warn("%s is pid %d", argv[0], pids[started]);
    }
    if (input != STDIN)
        close(input);
    for (int i = 0; i < started && !line->background; i++)
        status = reap(pids[i], 0);
    return started < line->count ? 1 : status;
}
