/* corners CASE: what glibc programs do that the bundled ones do not. Each prints one number. */
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/random.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#define PAGE_SIZE 4096
#define PAGES     60

static _Alignas(PAGE_SIZE) char recent[PAGES][PAGE_SIZE], old[PAGES][PAGE_SIZE],
    large[4096][PAGE_SIZE];
static long calls;

static void count_call(void)
{
    calls++;
}

static long run_once(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;

    pthread_once(&once, count_call);
    pthread_once(&once, count_call);
    return calls;
}

static long random_number(void)
{
    unsigned number = 0;

    return read(open("/dev/urandom", O_RDONLY), &number, 3) == 3 ? (long)number : -1;
}

static long can_append(void)
{
    int copy = dup(STDOUT_FILENO);
    FILE *stream = copy < 0 ? NULL : fdopen(copy, "a");

    return stream && fclose(stream) == 0;
}

static void touch(char (*pages)[PAGE_SIZE], int count)
{
    for (int page = 0; page < count; page++)
        *(volatile char *)pages[page] = 1;
    for (volatile int turn = 0; turn < 10000; turn++)
        ;
}

/* How many recently used pages outlast pressure, while a child with a younger clock shares them. */
static long recent_pages_kept(void)
{
    unsigned char resident[PAGES];
    long kept = 0;

    touch(recent, PAGES);
    touch(old, PAGES);
    for (int round = 0; round < 40; round++)
        touch(recent, round < 37 ? PAGES : 0);
    if (fork() == 0)
        pause();
    touch(large, 150);
    mincore(recent, sizeof recent, resident);
    for (int page = 0; page < PAGES; page++)
        kept += resident[page];
    return kept;
}

static long faults_of_a_killed_read(void)
{
    struct rusage usage;
    pid_t child = fork();

    if (child == 0)
        _exit(read(open("/dev/zero", O_RDONLY), large, sizeof large) < 0);
    usleep(500000);
    kill(child, SIGKILL);
    wait4(child, NULL, 0, &usage);
    return usage.ru_minflt;
}

/* Children open all the pipes that they can. The parent must still get its page tables. */
static long pages_after_a_pipe_hog(void)
{
    int ends[2];

    for (int child = 0; child < 12; child++) {
        if (fork() == 0) {
            while (pipe(ends) == 0)
                ;
            pause();
        }
    }
    sleep(5);
    touch(large, 4096);
    return 4096;
}

int main(int argc, char **argv)
{
    const char *name = argc > 1 ? argv[1] : "";

    printf("%ld\n", !strcmp(name, "once")       ? run_once()
                    : !strcmp(name, "random")   ? getrandom(large, PAGE_SIZE, 0)
                    : !strcmp(name, "urandom")  ? random_number()
                    : !strcmp(name, "append")   ? can_append()
                    : !strcmp(name, "age")      ? recent_pages_kept()
                    : !strcmp(name, "killed")   ? faults_of_a_killed_read()
                    : !strcmp(name, "pipe-hog") ? pages_after_a_pipe_hog()
                                                : -1);
    return 0;
}
