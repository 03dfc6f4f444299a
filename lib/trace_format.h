/* What the kernel, which writes traces, and the reader must agree on. docs/formats.md has the
 * format. */
#pragma once

#define TRACE_MAGIC   "faultline-trace"
#define TRACE_VERSION 2

/* What a reference is to the one before it. Each is the mark that follows the page. */
enum trace_mark {
    MARK_NEW_INSTRUCTION = 0,
    MARK_FURTHER_PAGE = '+', /* the same instruction asks for another page */
    MARK_RESTART = '=',      /* it restarts, and touches again a page that it had */
};

/* What a run can do that a replay cannot follow, and the word for each. */
#define EACH_CAVEAT(X)                                                                             \
    X(CAVEAT_PROCESSES, "processes")                                                               \
    X(CAVEAT_SHARED, "shared")                                                                     \
    X(CAVEAT_LOCKED, "locked")                                                                     \
    X(CAVEAT_PAGEOUT, "pageout")                                                                   \
    X(CAVEAT_STRING, "string")                                                                     \
    X(CAVEAT_OBSERVER, "observer")                                                                 \
    X(CAVEAT_MECHANISMS, "mechanisms")                                                             \
    X(CAVEAT_SWAP, "swap")                                                                         \
    X(CAVEAT_FILES, "files")

#define CAVEAT_NAME(name, word) name,
#define CAVEAT_WORD(name, word) word,

enum caveat {
    EACH_CAVEAT(CAVEAT_NAME) CAVEATS
};
