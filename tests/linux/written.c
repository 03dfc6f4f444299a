/* written CASE: files that a program makes and changes, and their locks. */
#include "tests/linux/checks.h"

#include <dirent.h>

static long size_of(const char *name)
{
    struct stat status;

    return stat(name, &status) ? -1 : status.st_size;
}

CASE(holes_and_appending)
{
    int file = new_file("data", 0), appender = open("data", O_WRONLY | O_APPEND);

    CHECK(lseek(file, PAGES(50), SEEK_SET) == PAGES(50) && write(file, "end", 3) == 3);
    CHECK(write(appender, "!", 1) == 1 && size_of("data") == PAGES(50) + 4);
    CHECK(byte_at(file, PAGES(20)) == 0 && byte_at(file, PAGES(50) + 3) == '!');
    CHECK(fsync(file) == 0 && byte_at(file, PAGES(50) + 4) == -1);
    CHECK(open("data", O_WRONLY | O_TRUNC) >= 0 && size_of("data") == 0);
    FAILS(write(file, (void *)PAGE_SIZE, 1), EFAULT);
    CHECK(size_of("data") == 0);
}

CASE(appends_do_not_mix)
{
    static char record[PAGES(2) + 100];
    int file = new_file("log", 0);

    for (int child = 0; child < 4; child++) {
        if (fork() == 0) {
            int own = open("log", O_WRONLY | O_APPEND);

            memset(record, 'a' + child, sizeof record);
            for (int i = 0; i < 10; i++)
                CHECK(write(own, record, sizeof record) == sizeof record);
            _exit(0);
        }
    }
    wait_for_all();
    for (int i = 0; i < 40; i++)
        CHECK(read(file, record, sizeof record) == sizeof record &&
              !memcmp(record, record + 1, sizeof record - 1));
}

CASE(names)
{
    int old = new_file("old", 1), replaced = new_file("new", 2);
    struct stat status;

    CHECK(rename("old", "./new") == 0 && size_of("new") == 1 && size_of("old") == -1);
    CHECK(fstat(replaced, &status) == 0 && status.st_size == 2 && status.st_nlink == 0);
    CHECK(fchmod(old, 0640) == 0 && stat("new", &status) == 0 &&
          status.st_mode == (S_IFREG | 0640));
    CHECK(stat("/tmp/../tmp//", &status) == 0 && S_ISDIR(status.st_mode));
    FAILS(open("new", O_RDWR | O_CREAT | O_EXCL, 0600), EEXIST);
    FAILS(open("nowhere/file", O_RDWR | O_CREAT, 0600), ENOENT);
    FAILS(open("/tmp", O_RDWR), EISDIR);
    FAILS(unlink("old"), ENOENT);
    FAILS(rename("old", "other"), ENOENT);
    FAILS(ftruncate(open("new", O_RDONLY), 0), EINVAL);
    FAILS(ftruncate(old, -1), EINVAL);

    FILE *nameless = tmpfile();
    CHECK(nameless && fputs("x", nameless) >= 0 && !fseek(nameless, 0, SEEK_SET) &&
          fgetc(nameless) == 'x');
}

CASE(listing_while_removing)
{
    int removed = 0;

    for (char name[] = "item a"; name[5] <= 'j'; name[5]++)
        new_file(name, 0);

    DIR *folder = opendir(".");
    for (struct dirent64 *entry; folder && (entry = readdir64(folder));)
        removed += !strncmp(entry->d_name, "item", 4) && unlink(entry->d_name) == 0;
    CHECK(removed == 10);
}

FAULTLINE_CASE(copied_program)
{
    static char bytes[PAGES(4)];
    int self = open("/proc/self/exe", O_RDONLY), copy = open("/tmp/copy", O_WRONLY | O_CREAT, 0700);

    for (ssize_t count; (count = read(self, bytes, sizeof bytes)) > 0;)
        CHECK(write(copy, bytes, count) == count);
    close(copy);
    CHECK(IN_CHILD(close(1); open("/dev/null", O_WRONLY); execl("/tmp/copy", "copy", "names", NULL);
                   _exit(9)) == 0);
    FAILS(open("/written", O_WRONLY), ETXTBSY);
    FAILS(open("/bin/hello", O_WRONLY), EROFS);
    FAILS(unlink("/bin/hello"), EROFS);
}

static int lock(int file, int command, int type, int start, int length)
{
    return fcntl(file, command, &(struct flock){(short)type, SEEK_SET, start, length});
}

/* The start of the lock that would stop another process from taking this one, plus one; or 0. */
static int in_the_way(int file, int type, int start, int length)
{
    struct flock asked = {(short)type, SEEK_SET, start, length};

    return IN_CHILD(fcntl(file, F_GETLK, &asked);
                    _exit(asked.l_type == F_UNLCK ? 0 : asked.l_start + 1));
}

CASE(locks_split_and_join)
{
    int file = new_file("data", 0);

    CHECK(lock(file, F_SETLK, F_WRLCK, 10, 30) == 0 && lock(file, F_SETLK, F_RDLCK, 20, 5) == 0);
    CHECK(in_the_way(file, F_RDLCK, 20, 5) == 0 && in_the_way(file, F_WRLCK, 22, 1) == 21);
    CHECK(in_the_way(file, F_RDLCK, 30, 0) == 26 && in_the_way(file, F_RDLCK, 0, 11) == 11);
    CHECK(IN_CHILD(FAILS(lock(file, F_SETLK, F_RDLCK, 39, 1), EAGAIN)) == 0);
    CHECK(lock(file, F_SETLK, F_WRLCK, 20, 5) == 0 && in_the_way(file, F_RDLCK, 39, 1) == 11);
    CHECK(lock(file, F_SETLK, F_UNLCK, 0, 35) == 0 && in_the_way(file, F_WRLCK, 0, 0) == 36);
    CHECK(close(open("data", O_RDONLY)) == 0 && in_the_way(file, F_WRLCK, 0, 0) == 0);
    FAILS(lock(open("data", O_RDONLY), F_SETLK, F_WRLCK, 0, 1), EBADF);
}

#define LOCKED_BYTES 300

static void check_locks(int file, const char *model)
{
    for (int byte = 0; byte < LOCKED_BYTES; byte++) {
        struct flock asked = {F_WRLCK, SEEK_SET, byte, 1};

        CHECK(fcntl(file, F_GETLK, &asked) == 0 && asked.l_type == model[byte]);
        CHECK(asked.l_type == F_UNLCK || model[asked.l_start + asked.l_len] != model[byte]);
    }
}

CASE(random_locks_follow_a_model)
{
    static const int types[] = {F_RDLCK, F_WRLCK, F_UNLCK};
    char model[LOCKED_BYTES + 1];
    int file = new_file("data", 0);

    memset(model, F_UNLCK, sizeof model);
    for (unsigned step = 1, seed = 1; step <= 600; step++) {
        int type = types[rand_r(&seed) % 3], length = 1 + rand_r(&seed) % 8;
        int start = rand_r(&seed) % (LOCKED_BYTES - length);

        CHECK(lock(file, F_SETLK, type, start, length) == 0);
        memset(model + start, type, length);
        CHECK(step % 100 || IN_CHILD(check_locks(file, model)) == 0);
    }
}

/* Whichever of the two waits second is refused, and its exit lets the other go on. */
CASE(locks_wait_and_see_deadlock)
{
    int file = new_file("data", 0), refused = 0;
    volatile char *ready = map_shared(1, -1);

    for (int child = 0; child < 2; child++) {
        if (fork() == 0) {
            CHECK(lock(file, F_SETLKW, F_WRLCK, child, 1) == 0);
            for (ready[child] = 1; !ready[!child];)
                usleep(1000);
            _exit(lock(file, F_SETLKW, F_WRLCK, !child, 1) ? errno : 0);
        }
    }
    for (int status; wait(&status) > 0;)
        refused += WEXITSTATUS(status);
    CHECK(refused == EDEADLK);
}
