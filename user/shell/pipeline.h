/* The shell's grammar:  COMMAND [| COMMAND]... [&]  where a command is words, and quotes keep
 * spaces, | and & inside a word. A word that starts with # begins a comment. */
#pragma once

#include "lib/base.h"

#define LONGEST_LINE  1023
#define MOST_COMMANDS 8

struct pipeline {
    char **commands[MOST_COMMANDS]; /* each an argv, within `words` */
    int count;                      /* 0 for a blank line */
    bool background;
    char *words[LONGEST_LINE + 2];
    char text[LONGEST_LINE + 1]; /* what `words` points to */
};

/* Returns NULL, or what is wrong with the line. */
const char *pipeline_parse(struct pipeline *pipeline, const char *line);
