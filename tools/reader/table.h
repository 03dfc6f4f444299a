/* The rows under a header, for a table of frames and for a TLB alike. */
#pragma once

#include "tools/reader/start.h"

bool table_shows_hex(const struct start_header *header); /* bare; it moves nothing */

/* Calls `read_part` for each row of each of the parts that stand side by side. */
typedef void part_reader(const struct row *row, unsigned part);
void table_read(const struct start_header *header, part_reader *read_part);

/* These are for `read_part`, and look at its part of the row. */
bool table_has(enum start_column column);
struct word table_cell(const struct row *row, enum start_column column);
bool cell_is_blank(struct word cell);
bool table_is_set(const struct row *row, enum start_column column); /* a blank is not */
void table_enter_process(const struct row *row);
uint32_t table_page(const struct row *row, bool *written);

/* These refuse a blank, and give 0 if there is no such column. */
uint64_t table_number(const struct row *row, enum start_column column, uint64_t most);
bool table_bit(const struct row *row, enum start_column column);
