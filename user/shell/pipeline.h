/* The shell's grammar:  COMMAND [| COMMAND]... [&]  where a command is words, and any of < FILE,
 * > FILE, >> FILE and 2> FILE. Quotes keep spaces and these signs inside a word. A word that starts
 * with # begins a comment. */
#pragma once

#include "lib/base.h"

#define LONGEST_LINE  1023
#define MOST_COMMANDS 8

struct command {
    char **argv; /* within `words` */
    struct redirection {
        const char *file; /* or NULL */
        int flags;
    } redirections[3]; /* by descriptor */
};

struct pipeline {
    struct command commands[MOST_COMMANDS];
    int count; /* 0 for a blank line */
    bool background;
    char *words[LONGEST_LINE + 2];
    char text[LONGEST_LINE + 2]; /* what `words` points to */
};

/* Returns NULL, or what is wrong with the line. */
const char *pipeline_parse(struct pipeline *pipeline, const char *line);
