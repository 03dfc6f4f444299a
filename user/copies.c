/* copies N PROGRAM [ARG...]: runs N copies of a program at once. It writes them out for `together`.
 * */
#include "user/runtime/runtime.h"

int main(int argc, char **argv)
{
    require_usage(argc >= 3, "N PROGRAM [ARG...]");
    uint32_t copies = parse_number(argv[1], "N", 1, 60);
    char *words[copies * (argc - 1) + 1], **next = words;

    for (uint32_t copy = 0; copy < copies; copy++) {
        *next++ = copy == 0 ? "together" : "+";
        for (int i = 2; i < argc; i++)
            *next++ = argv[i];
    }
    *next = NULL;
    execute(words);
}
