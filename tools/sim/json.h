/* Writes JSON as it goes, and puts in the commas. A key is NULL for an item of an array. */
#pragma once

#include "lib/base.h"

void json_object(const char *key);
void json_array(const char *key);
void json_end(void); /* of the innermost one that is open */

void json_null(const char *key);
void json_flag(const char *key, bool flag);
void json_number(const char *key, uint64_t number);
void json_signed(const char *key, int64_t number);
void json_fraction(const char *key, double number);
void json_text(const char *key, const char *text); /* NULL is null */
void json_piece(const char *key, const char *text, size_t length);
