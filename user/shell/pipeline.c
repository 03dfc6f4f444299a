/* Splits a line into the commands of a pipeline, and those into words. */
#include "user/shell/pipeline.h"

#include "lib/linux.h"
#include "lib/string.h"

#define BLANKS " \t\r"

static const char *skip_blanks(const char *at)
{
    while (*at && strchr(BLANKS, *at))
        at++;
    return *at == '#' ? "" : at;
}

/* Copies the word at `at` to `*to` without its quotes, and moves `*to` past it. Returns what
 * follows the word, or NULL if a quote is left open. */
static const char *copy_word(const char *at, char **to)
{
    char quote = '\0';

    for (; *at && (quote || !strchr(BLANKS "|&<>", *at)); at++) {
        if (*at == quote)
            quote = '\0';
        else if (!quote && (*at == '\'' || *at == '"'))
            quote = *at;
        else
            *(*to)++ = *at;
    }
    *(*to)++ = '\0';
    return quote ? NULL : at;
}

/* If a sign such as > is at `*at`, moves past it, and returns what it redirects. */
static struct redirection *read_sign(struct command *command, const char **at)
{
    bool is_error = (*at)[0] == '2' && (*at)[1] == '>';
    const char *sign = *at + is_error;

    if (*sign != '<' && *sign != '>')
        return NULL;

    bool appends = sign[0] == '>' && sign[1] == '>';
    struct redirection *redirection = &command->redirections[*sign == '<' ? 0 : 1 + is_error];
    redirection->flags =
        *sign == '<' ? O_RDONLY : O_WRONLY | O_CREAT | (appends ? O_APPEND : O_TRUNC);
    *at = skip_blanks(sign + 1 + appends);
    return redirection;
}

const char *pipeline_parse(struct pipeline *pipeline, const char *line)
{
    char **word = pipeline->words, *text = pipeline->text;
    const char *at = skip_blanks(line);

    pipeline->count = 0;
    for (bool more = *at; more;) {
        struct command command = {word};

        while (!strchr("|&", *at)) {
            struct redirection *redirection = read_sign(&command, &at);

            if (redirection && strchr("|&<>", *at))
                return "the name of a file must follow < or >";
            if (redirection)
                redirection->file = text;
            else
                *word++ = text;
            at = copy_word(at, &text);
            if (!at)
                return "a quote is not closed";
            at = skip_blanks(at);
        }
        if (word == command.argv)
            return "a command is missing beside |, &, < or >";
        if (pipeline->count == MOST_COMMANDS)
            return "too many commands in one pipeline";
        *word++ = NULL;
        pipeline->commands[pipeline->count++] = command;
        more = *at == '|';
        if (more)
            at = skip_blanks(at + 1);
    }
    pipeline->background = *at == '&';
    return pipeline->background && *skip_blanks(at + 1) ? "& must end the line" : NULL;
}
