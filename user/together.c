/* together PROGRAM [ARG...] + PROGRAM [ARG...] + ...: runs programs at once, to compete for frames.
 * It waits for them all, and exits with the status of the first in the list that failed. */
#include "user/runtime/runtime.h"

#define MOST_PROGRAMS 60

int main(int argc, char **argv)
{
    char **commands[MOST_PROGRAMS];
    int pids[MOST_PROGRAMS], count = 0, result = 0;

    for (int first = 1, i = 1; i <= argc; i++) {
        if (i < argc && strcmp(argv[i], "+") != 0)
            continue;
        require_usage(i > first, "PROGRAM [ARG...] + PROGRAM [ARG...] + ...");
        if (count == MOST_PROGRAMS)
            refuse("at most %d programs can run together", MOST_PROGRAMS);
        commands[count++] = &argv[first];
        argv[i] = NULL;
        first = i + 1;
    }
    for (int i = 0; i < count; i++) {
        pids[i] = must(fork(), "fork");
        if (pids[i] == 0)
            execute(commands[i]);
    }
    for (int i = 0, status = 0; i < count; i++) {
        must(waitpid(pids[i], &status, 0), "wait");
        if (status != 0)
            report_ending(pids[i], commands[i][0], status);
        if (result == 0)
            result = status_code(status);
    }
    return result;
}
