/* tasks TASK PAGES [SEED]: makes about PAGES pages of data for one of lab 11's tasks, has
 * user/tasks/page_less.c do the task, and checks every byte of the result.
 *
 * The task runs in a child process, and leaves its result in shared memory. So nothing that it
 * does, not even `exit`, can skip or change the check. */
#include "user/tasks/tasks.h"

#include "lib/random.h"

#define PAYMENTS_PER_ACCOUNT 2

static uint32_t seed;

/* Fills item `number` of the data. The checks make it again, which costs them no page. No word
 * follows from another, so a task cannot keep a part of an item and work out the rest. */
static void make(void *item, size_t size, uint32_t number)
{
    uint64_t dice = (uint64_t)seed << 32 | number;

    for (size_t at = 0; at < size; at += sizeof(uint32_t))
        __builtin_memcpy((char *)item + at, &(uint32_t){random_next(&dice)}, sizeof(uint32_t));
}

/* Takes away the page after the array, so that a task which runs past the end is stopped. */
static void *fenced(char *array, uint32_t size)
{
    must(mprotect((char *)must((int)array, "map memory") + size, PAGE_SIZE, PROT_NONE), "protect");
    return array;
}

/* A macro, so that `faultline profile` names each array after its own line below. */
#define MAP_SHARED_BYTES(size)                                                                     \
    fenced(                                                                                        \
        mmap(NULL, (size) + PAGE_SIZE, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0), \
        size)

/* Returns true in a new child, and false in its parent once the child has ended well. */
static bool in_child(void)
{
    int child = must(fork(), "fork"), status = 0;

    if (child)
        must(waitpid(child, &status, 0), "wait");
    if (status) {
        report_ending(child, "the task", status);
        exit(1);
    }
    return !child;
}

static void totals(uint32_t size)
{
    uint32_t count = size / sizeof(struct day);
    struct day *days = MAP_SHARED_BYTES(size), day, total = {0};

    for (uint32_t i = 0; i < count; i++)
        make(&days[i], sizeof day, i);
    if (in_child()) {
        task_totals(days, count);
        exit(0);
    }
    for (uint32_t i = 0; i < count; i++) {
        make(&day, sizeof day, i);
        for (uint32_t shop = 0; shop < SHOPS; shop++)
            if (days[i].sales[shop] != (total.sales[shop] += day.sales[shop]))
                fail("wrong contents for shop %u on day %u of %u: expected %u, found %u", shop, i,
                     count, total.sales[shop], days[i].sales[shop]);
    }
}

static void turn(uint32_t size)
{
    uint32_t height = size / sizeof(struct pixel) / WIDTH;
    struct pixel *from = MAP_SHARED_BYTES(size), pixel;
    struct pixel *to = MAP_SHARED_BYTES(size);

    for (uint32_t i = 0; i < height * WIDTH; i++)
        make(&from[i], sizeof pixel, i);
    if (in_child()) {
        task_turn(from, to, height);
        exit(0);
    }
    for (uint32_t x = 0; x < WIDTH; x++)
        for (uint32_t y = 0; y < height; y++) {
            make(&pixel, sizeof pixel, y * WIDTH + x);
            if (memcmp(&to[x * height + y], &pixel, sizeof pixel) != 0)
                fail("wrong contents in row %u, column %u of `to`, which has %u rows of %u pixels",
                     x, y, WIDTH, height);
        }
}

static void make_account(struct account *account, uint32_t number)
{
    make(account, sizeof *account, number);
    account->balance %= 1000;
    account->limit %= 1000;
    account->refusals %= 10;
}

struct payment {
    uint32_t payer, payee, amount;
};

static struct payment payment_of(uint32_t number, uint32_t accounts)
{
    struct payment raw;

    make(&raw, sizeof raw, ~number);
    return (struct payment){(raw.payer >> 8) % accounts, (raw.payee >> 8) % accounts,
                            (raw.amount >> 8) % 300};
}

static void run_bank(struct account *report, uint32_t count)
{
    struct account account;

    task_bank_open(count);
    for (uint32_t i = 0; i < count; i++) {
        make_account(&account, i);
        task_bank_add(i, &account);
    }
    for (uint32_t i = 0; i < PAYMENTS_PER_ACCOUNT * count; i++) {
        struct payment payment = payment_of(i, count);

        task_bank_pay(payment.payer, payment.payee, payment.amount);
    }
    for (uint32_t i = 0; i < count; i++)
        task_bank_read(i, &report[i]);
}

static void check_bank(const struct account *report, uint32_t count)
{
    uint32_t *balances = map_pages(pages_for(2 * count * sizeof *balances));
    uint32_t *refused = balances + count;
    struct account account;

    for (uint32_t i = 0; i < count; i++) {
        make_account(&account, i);
        balances[i] = account.balance;
    }
    for (uint32_t i = 0; i < PAYMENTS_PER_ACCOUNT * count; i++) {
        struct payment payment = payment_of(i, count);

        make_account(&account, payment.payer);
        if (payment.amount > MIN(account.limit, balances[payment.payer])) {
            refused[payment.payer]++;
        } else {
            balances[payment.payer] -= payment.amount;
            balances[payment.payee] += payment.amount;
        }
    }
    for (uint32_t i = 0; i < count; i++) {
        make_account(&account, i);
        account.balance = balances[i];
        account.refusals += refused[i];
        if (report[i].balance != account.balance || report[i].refusals != account.refusals)
            fail("wrong contents in account %u: expected a balance of %u and %u refusals, found %u "
                 "and %u",
                 i, account.balance, account.refusals, report[i].balance, report[i].refusals);
        if (memcmp(&report[i], &account, sizeof account) != 0)
            fail("wrong contents in account %u: its name, limit, address or notes have changed", i);
    }
}

static void bank(uint32_t size)
{
    struct account *report = MAP_SHARED_BYTES(size);

    if (in_child()) {
        run_bank(report, size / sizeof *report);
        exit(0);
    }
    check_bank(report, size / sizeof *report);
}

/* As in real mail, a few districts get most of it. */
static void make_letter(struct letter *letter, uint32_t number)
{
    make(letter, sizeof *letter, number);
    letter->postcode >>= letter->number % 8;
    letter->number = number;
}

static void mail(uint32_t size)
{
    uint32_t count = size / sizeof(struct letter);
    struct letter *from = MAP_SHARED_BYTES(size), letter;
    struct letter *to = MAP_SHARED_BYTES(size);
    int64_t last = -1;

    for (uint32_t i = 0; i < count; i++)
        make_letter(&from[i], i);
    if (in_child()) {
        task_mail(from, to, count);
        exit(0);
    }
    for (uint32_t i = 0; i < count; i++) {
        int64_t rank = (int64_t)to[i].postcode << 16 | to[i].number;

        make_letter(&letter, to[i].number);
        if (letter.number >= count || memcmp(&to[i], &letter, sizeof letter) != 0)
            fail("wrong contents in place %u of %u: it is not a whole letter of `from`", i, count);
        if (rank == last)
            fail("wrong contents in place %u of %u: letter %u is there twice", i, count,
                 letter.number);
        if (rank < last)
            fail("wrong contents in place %u of %u: letter %u, with postcode %u, must not follow "
                 "letter %u, with postcode %u",
                 i, count, letter.number, letter.postcode, (uint16_t)last, (uint32_t)(last >> 16));
        last = rank;
    }
}

int main(int argc, char **argv)
{
    static const struct task {
        const char *name;
        void (*run)(uint32_t size);
    } tasks[] = {{"totals", totals}, {"turn", turn}, {"bank", bank}, {"mail", mail}};
    const struct task *task = tasks;

    while (argc > 1 && task < tasks + LENGTH(tasks) && strcmp(task->name, argv[1]) != 0)
        task++;
    require_usage((argc == 3 || argc == 4) && task < tasks + LENGTH(tasks),
                  "totals|turn|bank|mail PAGES [SEED]");
    uint32_t pages = parse_number(argv[2], "PAGES", 3, 2048);

    seed = argc == 4 ? parse_number(argv[3], "SEED", 0, UINT32_MAX) : 1;
    task->run(pages * PAGE_SIZE);
    print("tasks %s: %u pages, all correct\n", task->name, pages);
    return 0;
}
