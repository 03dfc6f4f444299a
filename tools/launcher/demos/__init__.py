"""The textbook's experiments. experiment.py says what one is, and the other modules hold them."""

from launcher.demos import daemons, files, processes, replacement, scans, translation

DEMOS = {demo.name: demo for demo in [*replacement.DEMOS, *scans.DEMOS, *daemons.DEMOS,
                                      *processes.DEMOS, *files.DEMOS, *translation.DEMOS]}
