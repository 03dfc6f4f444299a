/* Delimiters, quotation marks and padding. */
#include "tools/reader/row.h"

#include <ctype.h>
#include <string.h>

#include "tools/reader/format.h"

#define SHORTEST_PLURAL 4 /* letters: "ms" is no plural of M */

/* Returns where the cell ends. */
static const char *take_cell(const char *at, char delimiter, struct word *cell)
{
    const char *start = at + strspn(at, " "), *end = start;
    bool quoted = false;

    for (; end < text.end && (quoted || (*end != delimiter && *end != '\n')); end++)
        if (*end == '"' && *start == '"')
            quoted = !quoted;
    if (quoted)
        end = line_end(start); /* a quotation mark with no partner is just a character */

    const char *last = end;
    while (last > start && strchr(" \t", last[-1]))
        last--;
    if (last - start >= 2 && *start == '"' && last[-1] == '"') {
        start = after_blanks(start + 1);
        for (last--; last > start && last[-1] == ' ';)
            last--;
    }
    *cell = (struct word){start, last - start};
    return end;
}

void row_split(const char *at, char delimiter, struct row *row)
{
    row->count = 0;
    for (unsigned column = 0; column < MOST_COLUMNS; column++, at++) {
        row->end = at = take_cell(at, delimiter, &row->cells[column]);
        if (row->cells[column].length > 0)
            row->count = column + 1;
        if (*at == '\n')
            break;
    }
}

struct word row_cell(const struct row *row, unsigned column)
{
    return column < row->count ? row->cells[column] : (struct word){row->end, 0};
}

char row_split_header(const char *line, struct row *row)
{
    char best = ',';
    unsigned most = 0;

    for (const char *delimiter = ",;\t|"; *delimiter; delimiter++) {
        row_split(line, *delimiter, row);
        if (row->count > most) {
            most = row->count;
            best = *delimiter;
        }
    }
    row_split(line, best, row);
    return best;
}

unsigned row_width(const char *line)
{
    struct row row;

    row_split_header(line, &row);
    return row.count;
}

static const char *take_loose_cell(const char *at, const char *ends, struct word *cell)
{
    const char *closer = *at == '"' ? at + 1 + strcspn(at + 1, "\"\n") : at, *end = at;

    if (closer > at && *closer == '"') {
        *cell = (struct word){at + 1, closer - at - 1};
        return closer + 1;
    }
    while (!strchr(" \t\n", *end) && !strchr(ends, *end))
        end++;
    *cell = (struct word){at, end - at - (end > at + 1 && end[-1] == ':')};
    return end;
}

void row_split_loosely(const char *at, const char *ends, struct row *row)
{
    row->count = 0;
    for (unsigned column = 0; column < MOST_COLUMNS; column++) {
        at = after_blanks(at);
        if (*at == '\n' || is_comment(at))
            break;
        at = after_blanks(take_loose_cell(at, ends, &row->cells[column]));
        if (row->cells[column].length > 0)
            row->count = column + 1;
        at += *at != '\n' && strchr(ends, *at);
    }
    row->end = at;
}

bool heading_is_one_of(struct word heading, const char *choices)
{
    char letters[32];
    struct word word = {letters, 0};

    for (size_t i = 0; i < heading.length && word.length < sizeof letters; i++)
        if (isalnum((unsigned char)heading.at[i]))
            letters[word.length++] = heading.at[i];
    if (word_is_one_of(word, choices))
        return true;
    if (word.length < SHORTEST_PLURAL || (letters[--word.length] | 0x20) != 's')
        return false;
    return word_is_one_of(word, choices) ||
           ((letters[--word.length] | 0x20) == 'e' && word_is_one_of(word, choices));
}

const char *unnamed_columns(size_t named, size_t width)
{
    static const char blanks[] = ",_,_,_,_,_,_,_,_,_,_,_,_,_,_,_,_,_,_,_,_,_,_,_,_,_,_,_,_,_,_,_,_";

    return blanks + strlen(blanks) -
           MIN(strlen(",_") * (MAX(width, named) - named), strlen(blanks));
}

/* A quoted cell may hold line breaks. */
void finish_row(const struct row *row)
{
    for (const char *at = text.at; at < row->end; at++)
        text.line += *at == '\n';
    finish_line(row->end);
}
