/* mapped CASE: shared mappings of files, and shared memory. */
#include "tests/linux/checks.h"

#include <semaphore.h>

CASE(write_then_read)
{
    int file = new_file("data", PAGES(3));
    char *start = map_shared(3, file);

    start[PAGES(2) + 5] = 'm';
    CHECK(byte_at(file, PAGES(2) + 5) == 'm' && pwrite(file, "w", 1, 7) == 1 && start[7] == 'w');
    crowd_out();
    CHECK(start[7] == 'w' && msync(start, PAGES(3), MS_SYNC) == 0 && munmap(start, PAGES(3)) == 0);
    crowd_out();
    CHECK(byte_at(file, PAGES(2) + 5) == 'm');
}

CASE(exit_without_unmapping)
{
    CHECK(IN_CHILD(memset(map_shared(40, new_file("data", PAGES(40))), 'c', PAGES(40))) == 0);
    crowd_out();

    int file = open("data", O_RDONLY);
    for (int page = 0; page < 40; page++)
        CHECK(byte_at(file, PAGES(page) + page) == 'c');
}

CASE(killed_without_unmapping)
{
    int file = new_file("data", PAGE_SIZE);

    CHECK(IN_CHILD(*map_shared(1, file) = 'k'; raise(SIGKILL)) == 128 + SIGKILL);
    CHECK(byte_at(file, 0) == 'k');
}

/* A mapping that was only read must not put its old bytes back over what write has changed. */
CASE(clean_page_is_not_written_back)
{
    int file = new_file("data", PAGE_SIZE);
    volatile char *start = map_shared(1, file);

    CHECK(start[0] == 0 && pwrite(file, "new", 3, 0) == 3);
    CHECK(munmap((char *)start, PAGE_SIZE) == 0 && byte_at(file, 0) == 'n');
}

CASE(removed_while_mapped)
{
    int file = new_file("data", PAGES(2));
    char *start = map_shared(2, file);

    start[PAGE_SIZE] = 'r';
    CHECK(close(file) == 0 && unlink("data") == 0);
    FAILS(open("data", O_RDONLY), ENOENT);
    CHECK(pwrite(new_file("data", PAGES(2)), "x", 1, PAGE_SIZE) == 1);
    crowd_out();
    CHECK(start[PAGE_SIZE] == 'r');
}

#define NUMBERS (PAGES(96) / (int)sizeof(int))
#define CHUNKS  8

static int by_value(const void *a, const void *b)
{
    return *(const int *)a - *(const int *)b;
}

CASE(shuffle_and_merge_sort)
{
    int *numbers = (int *)map_shared(96, new_file("data", PAGES(96)));
    int output = new_file("sorted", PAGES(96)), *sorted = (int *)map_shared(96, output);
    int taken[CHUNKS] = {0}, each = NUMBERS / CHUNKS;

    /* Blocks are shuffled, since a fault for each number would take too long. */
    for (int i = 0; i < NUMBERS; i++)
        numbers[i] = (int)(i * 48271ull % NUMBERS);
    for (int i = NUMBERS / 256 - 1; i > 0; i--) {
        int block[256], *one = numbers + 256 * i, *other = numbers + 256 * (rand() % i);

        memcpy(block, one, sizeof block);
        memcpy(one, other, sizeof block);
        memcpy(other, block, sizeof block);
    }
    for (int chunk = 0; chunk < CHUNKS; chunk++) {
        if (fork() == 0) {
            qsort((int *)map_shared(96, open("data", O_RDWR)) + chunk * each, each, sizeof(int),
                  by_value);
            _exit(0);
        }
    }
    wait_for_all();
    for (int i = 0; i < NUMBERS; i++) {
        int best = -1;

        for (int chunk = 0; chunk < CHUNKS; chunk++)
            if (taken[chunk] < each && (best < 0 || numbers[chunk * each + taken[chunk]] <
                                                        numbers[best * each + taken[best]]))
                best = chunk;
        sorted[i] = numbers[best * each + taken[best]++];
    }
    for (int first = 0, block[1024]; first < NUMBERS; first += 1024) {
        CHECK(read(output, block, sizeof block) == sizeof block);
        for (int i = 0; i < 1024; i++)
            CHECK(block[i] == first + i);
    }
}

CASE(past_the_end)
{
    int file = new_file("data", PAGE_SIZE + 10);
    volatile char *start = map_shared(3, file);

    CHECK(start[PAGES(2) - 1] == 0 && IN_CHILD((void)start[PAGES(2)]) == 128 + SIGBUS);
    start[PAGE_SIZE + 5] = start[5] = 't';
    CHECK(ftruncate(file, 3) == 0 && start[5] == 0);
    CHECK(IN_CHILD((void)start[PAGE_SIZE]) == 128 + SIGBUS);
    CHECK(ftruncate(file, PAGES(3)) == 0 && start[PAGE_SIZE + 5] == 0 && start[PAGES(2)] == 0);
}

CASE(private_view)
{
    int file = new_file("data", PAGES(2));
    volatile char *view = map(2, READ_WRITE, file);

    view[0] = 'p';
    CHECK(view[PAGE_SIZE] == 0 && pwrite(file, "a", 1, 0) == 1 &&
          pwrite(file, "b", 1, PAGE_SIZE) == 1);
    for (int round = 0; round < 2; round++, crowd_out())
        CHECK(view[0] == 'p' && view[PAGE_SIZE] == 'b' && byte_at(file, 0) == 'a');
}

/* `given` came with the boot, and its views were made before anyone wrote it. */
CASE(given_file)
{
    int reader = open("given", O_RDONLY);
    volatile char *copy = map(3, READ_WRITE, reader), *text = map(3, PROT_READ, reader);
    volatile char *shared = mmap(NULL, PAGES(3), PROT_READ, MAP_SHARED, reader, 0);

    CHECK(copy[1] == 'g' && text[1] == 'g' && shared[1] == 'g');
    copy[PAGE_SIZE] = 'p';

    int file = open("given", O_RDWR);
    CHECK(pwrite(file, "n", 1, 1) == 1 && pwrite(file, "n", 1, PAGE_SIZE) == 1);
    for (int round = 0; round < 2; round++, crowd_out())
        CHECK(copy[1] == 'n' && text[1] == 'n' && shared[1] == 'n' && shared[2] == 'g' &&
              copy[PAGE_SIZE] == 'p');
    CHECK(ftruncate(file, PAGES(2) + 1) == 0 && ftruncate(file, PAGES(3)) == 0);
    CHECK(shared[PAGES(2)] == 'g' && shared[PAGES(2) + 1] == 0);
}

CASE(read_into_a_view_of_the_same_file)
{
    int file = new_file("data", PAGES(60));
    char *start = map_shared(60, file);

    memset(start, 's', PAGES(30));
    CHECK(pread(file, start + PAGES(30), PAGES(30) - 1, 1) == PAGES(30) - 1);
    CHECK(pwrite(file, start, PAGES(60), PAGES(60)) == PAGES(60));
    CHECK(byte_at(file, PAGES(120) - 2) == 's' && byte_at(file, PAGES(120) - 1) == 0);
}

CASE(anonymous)
{
    volatile char *start = map_shared(100, -1);

    CHECK(IN_CHILD(write_pages(start, 100); IN_CHILD(write_pages(start, 100))) == 0);
    CHECK(munmap((char *)start, PAGES(10)) == 0);
    start = mremap((char *)start + PAGES(10), PAGES(90), PAGES(90), MREMAP_MAYMOVE | MREMAP_FIXED,
                   map(90, PROT_NONE, -1));
    CHECK(read_pages(start, 90) == 180);
    CHECK(madvise((char *)start, PAGES(90), MADV_DONTNEED) == 0 && read_pages(start, 90) == 180);
}

CASE(producer_and_consumer)
{
    char name[32];

    snprintf(name, sizeof name, "/mapped-test-%d", getpid());
    int memory = shm_open(name, O_RDWR | O_CREAT | O_EXCL, 0600);
    sem_t *full = sem_open(name, O_CREAT | O_EXCL, 0600, 0);
    CHECK(full != SEM_FAILED && sem_unlink(name) == 0 && shm_unlink(name) == 0);
    CHECK(ftruncate(memory, PAGE_SIZE) == 0);

    struct {
        sem_t empty;
        int value;
    } *box = (void *)map_shared(1, memory);
    CHECK(sem_init(&box->empty, 1, 1) == 0);
    FAILS(sem_timedwait(full, &(struct timespec){0}), ETIMEDOUT);
    if (fork() == 0) {
        for (int i = 0; i < 200; sem_post(full)) {
            sem_wait(&box->empty);
            box->value = i++;
        }
        _exit(0);
    }
    for (int i = 0; i < 200; i++, sem_post(&box->empty))
        CHECK(sem_wait(full) == 0 && box->value == i);
    wait_for_all();
}

CASE(refusals)
{
    close(new_file("data", PAGE_SIZE));
    FAILS(mmap(NULL, 1, READ_WRITE, MAP_SHARED, open("data", O_RDONLY), 0), EACCES);
    FAILS(mmap(NULL, 1, PROT_READ, MAP_SHARED, open("data", O_WRONLY), 0), EACCES);
    FAILS(msync(map_shared(1, -1) + 1, 1, MS_SYNC), EINVAL);
    FAILS(msync(map_shared(1, -1), 1, MS_SYNC | MS_ASYNC), EINVAL);
}

/* One process cuts the file again and again while others fault on it. */
CASE(cut_under_faults)
{
    int file = new_file("data", PAGES(80));
    char *start = map_shared(80, file), buffer[PAGES(2)];

    for (int round = 0; round < 12; round++) {
        CHECK(ftruncate(file, PAGES(80)) == 0);
        write_pages(start, 80);
        for (int child = 0; child < 3; child++) {
            if (fork() == 0) {
                for (int page = 0;
                     child == 0 && pread(file, buffer, sizeof buffer, PAGES(page)) > 0;)
                    page++;
                read_pages(child == 1 ? start : map(80, READ_WRITE, file), 80);
                _exit(0);
            }
        }
        usleep(round * 47000);
        CHECK(ftruncate(file, PAGES(round)) == 0);
        for (int status; wait(&status) > 0;)
            CHECK(status == 0 || WTERMSIG(status) == SIGBUS);
    }
}
