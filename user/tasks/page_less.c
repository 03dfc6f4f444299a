/* Lab 11's four tasks, which tasks.h describes. These versions are right, but they fault too much.
 * labs/11-page-less/README.md has the goals. */
#include "user/runtime/quicksort.h"
#include "user/tasks/tasks.h"

/* ---- totals ---- */

void task_totals(struct day *days, uint32_t count)
{
    for (uint32_t shop = 0; shop < SHOPS; shop++)
        for (uint32_t day = 1; day < count; day++)
            days[day].sales[shop] += days[day - 1].sales[shop];
}

/* ---- turn ---- */

void task_turn(const struct pixel *from, struct pixel *to, uint32_t height)
{
    for (uint32_t y = 0; y < height; y++)
        for (uint32_t x = 0; x < WIDTH; x++)
            to[x * height + y] = from[y * WIDTH + x];
}

/* ---- bank ---- */

static struct account *accounts;

void task_bank_open(uint32_t count)
{
    accounts = map_pages(pages_for(count * sizeof *accounts));
}

void task_bank_add(uint32_t number, const struct account *account)
{
    accounts[number] = *account;
}

void task_bank_pay(uint32_t payer, uint32_t payee, uint32_t amount)
{
    if (amount > accounts[payer].limit || amount > accounts[payer].balance) {
        accounts[payer].refusals++;
    } else {
        accounts[payer].balance -= amount;
        accounts[payee].balance += amount;
    }
}

void task_bank_read(uint32_t number, struct account *account)
{
    *account = accounts[number];
}

/* ---- mail ---- */

/* Letters are large, so this sorts a small tag for each, and then moves each letter only once. */
void task_mail(struct letter *from, struct letter *to, uint32_t count)
{
    uint32_t *tags = map_pages(pages_for(count * sizeof *tags));

    for (uint32_t i = 0; i < count; i++)
        tags[i] = (uint32_t)from[i].postcode << 16 | from[i].number;
    quicksort(tags, count);
    for (uint32_t i = 0; i < count; i++)
        to[i] = from[tags[i] & 0xffff];
}
