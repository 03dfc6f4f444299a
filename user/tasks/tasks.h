/* The four tasks of lab 11. page_less.c does them. user/tests/tasks.c makes their data, and checks
 * their results. Every array that a task is given starts at the start of a page. */
#pragma once

#include "user/runtime/runtime.h"

/* ---- totals ---- */

#define SHOPS 32

struct day {
    uint32_t sales[SHOPS];
};

/* Replaces each number by the total of that shop's sales up to and including that day. */
void task_totals(struct day *days, uint32_t count);

/* ---- turn ---- */

#define WIDTH 600

struct pixel {
    uint32_t red, green, blue, depth;
};

/* `from` has `height` rows of WIDTH pixels, and `to` has WIDTH rows of `height` pixels. Each is
 * stored row after row. Copies row y, column x of `from` to row x, column y of `to`. */
void task_turn(const struct pixel *from, struct pixel *to, uint32_t height);

/* ---- bank ---- */

struct account {
    uint32_t balance;
    char name[60];
    uint32_t limit; /* the largest payment that is allowed */
    char address[120];
    uint32_t refusals;
    char notes[64];
};

/* The bank keeps its accounts in any form that it likes. They are numbered from 0 to count - 1.
 * It is opened once, and then each account is added, in order. */
void task_bank_open(uint32_t count);
void task_bank_add(uint32_t number, const struct account *account);

/* Moves `amount` from the payer's balance to the payee's, unless it is above the payer's limit or
 * balance. In that case it only adds one to the payer's refusals. */
void task_bank_pay(uint32_t payer, uint32_t payee, uint32_t amount);

/* Gives the whole account, as it is now. */
void task_bank_read(uint32_t number, struct account *account);

/* ---- mail ---- */

struct letter {
    uint16_t postcode;
    uint16_t number; /* its place in `from` */
    char text[124];
};

/* Fills `to` with the letters of `from`, in order of postcode. Letters with the same postcode keep
 * their order. It may change `from`. There are at most 65,536 letters. */
void task_mail(struct letter *from, struct letter *to, uint32_t count);
