/* An ordinary program, linked with glibc: malloc, realloc, qsort, stdio, floating point,
 * thread-local variables and fork, over more memory than it is given. */
#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static _Thread_local int generation = 1;

static int compare(const void *left, const void *right)
{
    double a = *(const double *)left, b = *(const double *)right;

    return (a > b) - (a < b);
}

/* The array grows from the heap into a mapping of its own, which mremap then moves. */
static double *draw_numbers(size_t count)
{
    double *numbers = NULL;

    for (size_t i = 0; i < count; i++) {
        if (i % 4096 == 0 && !(numbers = reallocarray(numbers, i + 4096, sizeof *numbers)))
            abort();
        numbers[i] = sqrt((double)random());
    }
    return numbers;
}

static void print_quartiles(const double *numbers, size_t count)
{
    printf("generation %d: %.6f %.6f %.6f\n", generation, numbers[count / 4], numbers[count / 2],
           numbers[count * 3 / 4]);
    fflush(stdout);
}

static const char *try_to_open(const char *name)
{
    FILE *stream = fopen(name, "r");

    return stream && fclose(stream) == 0 ? "opens" : strerror(errno);
}

int main(int argc, char **argv)
{
    size_t count = 0;
    int status = 0;

    if (scanf("%zu", &count) != 1 || count == 0)
        return 2;
    for (int i = 1; i < argc; i++)
        printf("[%s] %s\n", argv[i], try_to_open(argv[i]));

    double *numbers = draw_numbers(count);

    print_quartiles(numbers, count);
    if (fork() == 0) {
        generation++;
        qsort(numbers, count, sizeof *numbers, compare);
        print_quartiles(numbers, count);
        exit(7);
    }
    wait(&status);
    print_quartiles(numbers, count);
    free(numbers);
    return WEXITSTATUS(status);
}
