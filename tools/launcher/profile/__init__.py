"""Which line, and which data, each fault of a program belongs to.

    program.py     a program's functions, variables and lines, from binutils
    rules.py       how the kernel can find the caller of each of its library's instructions
    recorder.py    reads the kernel's records, and follows each process's program and memory
    names.py       the words for what it has recorded
    tables.py      the two lists: as JSON, as text, and as a chart
    callgrind.py   the lines, for KCachegrind

kernel/instruments/profile.c is the other end, and lib/profile_format.h is what they agree on.
"""
