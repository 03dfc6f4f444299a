"""The rules that an exercise must state, so that it has just one answer."""

from __future__ import annotations

import re
from collections.abc import Sequence

from launcher.options.settings import Config
from launcher.output.units import counted
from launcher.runs.explanation import Told
from launcher.runs.result import Result

TIES = {
    "earliest": "the one that was loaded earliest",
    "lowest-frame": "the one in the lowest frame",
    "least-recent": "the one that was used least recently",
    "random": "one chosen at random",
}
LRU = "The victim is the page that has gone unused longest."
COUNTING = ("Each reference adds 1 to its page's count, the reference that loads it too. {kept} "
            "The victim has the %s count. Of equal pages it is {ties}.")
LAST_USE = ("Each page has a time of last use, which is the present time when it is loaded. At a "
            "tick, each page with R=1 gets the present time and loses its R, and then the time "
            "rises by 1. A page is old if it has R=0 and its last use is more than {tau} ticks "
            "before the present time. ")

# By policy. The names in braces are its options, and those that `wording_of` adds.
RULES = {
    "fifo": "The victim is the page that was loaded earliest.",
    "lifo": "The victim is the page that was loaded latest.",
    "lru": LRU,
    "lru-counter": LRU,
    "lru-matrix": LRU,
    "mru": "The victim is the page that was used most recently.",
    "random": "The victim is chosen at random.",
    "opt": (
        "The victim is the page whose next use is farthest away. Of pages that are never used "
        "again, it is {ties}."),
    "lfu": COUNTING % "lowest",
    "mfu": COUNTING % "highest",
    "second-chance": (
        "Pages stand in a list, in the order of loading. While the first has R=1, it loses its R "
        "and goes to the end. Then the first is the victim.{cleared}"),
    "clock": (
        "The hand clears R on each page that has R=1 and moves on. The first page with R=0 is the "
        "victim.{cleared}"),
    "enhanced-clock": (
        "The hand makes one turn to find a page with R=0 and M=0, and changes nothing. If there "
        "is none, it makes one turn to find a page with R=0 and M=1, and clears each R that it "
        "passes. If that fails too, it starts again."),
    "two-hand-clock": (
        "A front hand is {ahead} ahead of the hand. At each step the front hand clears R, then "
        "the hand takes its own page if that has R=0, and then both move on."),
    "nbit-clock": (
        "Each page has a count of {bits} bits, which is 0 when it is loaded. Before a victim is "
        "chosen, each count is shifted right by {shift}, its top bit is set if R=1, and R is "
        "cleared. The victim has the lowest count. Of equal pages it is the first from the hand."),
    "nru": (
        "A tick clears every R. The victim has the lowest class 2R+M. Of equal pages it is "
        "{ties}."),
    "nfu": (
        "Each page has a count, which is 0 when it is loaded. A tick adds R to the count and "
        "clears R. The victim has the lowest count + R. Of equal pages it is {ties}."),
    "aging": (
        "Each page has a count of {bits} bits, which is 0 when it is loaded. A tick shifts the "
        "count right by 1, makes R its top bit, and clears R. The victim has the lowest count "
        "among the pages with R=0, or among all if every R is 1. Of equal pages it is {ties}."),
    "working-set": LAST_USE + (
        "To choose a victim, first give each page with R=1 the present time. The victim is the "
        "old page in the lowest frame. If none is old, it is the page with R=0 that has the "
        "earliest last use, and of equal pages the one in the lowest frame. If every R is 1, it "
        "is chosen at random, from the clean pages if there are any."),
    "wsclock": LAST_USE + (
        "The hand makes at most one turn. A page with R=1 loses its R and gets the present time. "
        "An old, clean page is the victim at once. An old, dirty page has its write started, but "
        "at most {max-writes} do in one turn. After a whole turn, the victim is the first page "
        "whose write was started; or else the first clean page from the hand; or else the page "
        "under the hand. Each write is a page-out, and makes its page clean before the next "
        "reference."),
    "sieve": (
        "Pages stand in the order of loading. A hand starts at the oldest, and moves to newer "
        "pages and from the newest to the oldest. It clears R on each page that has R=1. The "
        "first with R=0 is the victim, and the hand then rests on the next page."),
    "car": (
        "There are c frames, two lists of pages T1 and T2, two lists of evicted pages B1 and B2, "
        "and a target p, which starts at 0. Pages that are in memory at the start are in T1, in "
        "the order of loading. To choose a victim, look at the first page of T1 if T1 has at "
        "least max(1, p) pages, and otherwise of T2. With R=1 it loses its R and goes to the end "
        "of T2, and you look again. With R=0 it is the victim, and goes to the end of B1 if it "
        "was in T1, or else of B2. Then, if the new page is in B1, p rises by max(1, size of B2 / "
        "size of B1), to c at most. If it is in B2, p falls by max(1, size of B1 / size of B2), "
        "to 0 at least. Division rounds down. Such a page leaves that list for the end of T2, and "
        "any other goes to the end of T1. If T1 and B1 then have more than c pages, B1 loses its "
        "first. If all four lists have more than 2c, B2 loses its first."),
    "arc": (
        "There are c frames, two lists of pages T1 and T2, two lists of evicted pages B1 and B2, "
        "and a target p, which starts at 0 and may be a fraction. Pages that are in memory at the "
        "start are in T1, in the order of last use. A hit moves its page to the end of T2. At a "
        "fault, if the new page is in B1, p first rises by max(1, size of B2 / size of B1), to c "
        "at most. If it is in B2, p falls by max(1, size of B1 / size of B2), to 0 at least. The "
        "victim is the first page of T1 if T1 has more than p pages, or if T2 is empty, or if the "
        "new page is in B2 and T1 has just p pages and is not empty. Otherwise it is the first of "
        "T2. It goes to the end of B1 if it was in T1, or else of B2. A new page that is in B1 or "
        "B2 leaves that list for the end of T2, and any other goes to the end of T1. If T1 and B1 "
        "then have more than c pages, B1 loses its first. If all four lists have more than 2c, B2 "
        "loses its first."),
    "2q": (
        "There are c frames, two lists of pages A1in and Am, and a list of evicted pages A1out. "
        "Division rounds down. Pages that are in memory at the start are in A1in, in the order of "
        "loading. A hit in Am moves its page to the end of Am, and a hit in A1in changes nothing. "
        "If A1in has more than c / 4 pages, or Am is empty, the victim is the first page of A1in, "
        "and goes to the end of A1out. Otherwise it is the first of Am. A new page that is in "
        "A1out leaves it for the end of Am, and any other goes to the end of A1in. If A1out then "
        "has more than c / 2 pages, it loses its first."),
    "lirs": (
        "Each page is LIR or HIR. At most {lir_pages} can be LIR, and pages become LIR as they are "
        "loaded until there are that many. A queue Q has the HIR pages that are in memory, and "
        "its first is the victim. A stack S has pages in the order of last use, and a victim stays "
        "in it. Pages that are in memory at the start are in S and Q in the order of last use. A "
        "reference to the page of the reference just before changes nothing. Any other puts its "
        "page on top of S. A HIR page that was in S already becomes LIR, and the lowest LIR page "
        "in S then becomes HIR and goes to the end of Q. A HIR page that was not in S goes to the "
        "end of Q. A new page is HIR. At all times, a HIR page with no LIR page below it leaves "
        "S. If S has more than 8 pages for each frame, its lowest evicted page leaves it."),
    "s3-fifo": (
        "There are c frames, a small and a main queue of pages, and a queue of evicted pages, "
        "called ghosts. Division rounds down. Pages that are in memory at the start are in the "
        "small queue, in the order of loading. A page's count is 0 when it is loaded, and each "
        "hit adds 1, to 3 at most. Unless the main queue has more than c - c / 10 pages, look for "
        "the victim in the small one. While its first page has a count of {threshold} or more, "
        "that page goes to the end of the main queue with count 0. Then its first is the victim, "
        "and becomes the last ghost. If the main queue was that long, or the small one is now "
        "empty, look in the main queue. While its first page has a count above 0, that page loses "
        "1 and goes to the end. Then its first is the victim. A new page that is a ghost stops "
        "being one and goes to the end of the main queue, and any other goes to the end of the "
        "small one. If there are then more than 9c / 10 ghosts, the first is forgotten."),
    "clock-pro": (
        "There are c frames and one list of pages, each of them hot or cold. A cold page may be "
        "in a test, and an evicted page stays in the list only while it is. The cold share m "
        "starts at 1, and stays between 1 and c - 1. The first c - 1 pages to be loaded are hot. "
        "To choose a victim, look at the first cold page that is in memory. With R=0 it is the "
        "victim. With R=1 it loses its R and goes to the end, where it becomes hot if it was in a "
        "test, and otherwise starts one; then look again. After that, a new page that is in the "
        "list becomes hot, and any other is cold and starts a test; either goes to the end. When "
        "a page in a test becomes hot, m rises by 1. Then, while more than c - m pages are hot, "
        "the first hot page goes to the end: with R=1 it loses its R, and with R=0 it becomes "
        "cold, with no test. A test fails as soon as no hot page is before its page. If more than "
        "c evicted pages are in the list after a load, the first one's test fails. When a page "
        "whose latest test has failed is out of memory, it leaves the list, and m falls by 1."),
    "active-inactive": (
        "There are two lists of pages, active and inactive, and an age, which starts at 0. It "
        "rises by 1 whenever a page joins the active list or is evicted. Pages that are in memory "
        "at the start are inactive, in the order of loading. To choose a victim, first do this "
        "while there are more than {inactive-ratio} active pages for each inactive one: the first "
        "active page loses its R and goes to the end of the inactive list. Then look at the first "
        "inactive page. With R=1 it loses its R and goes to the end of the active list, and you "
        "start again. With R=0 it is the victim, and notes the age from just before its eviction. "
        "A new page that has been evicted goes to the end of the active list if the age has since "
        "risen by no more than that list's size. Any other goes to the end of the inactive list."),
    "forecast": (
        "A model that learns as it goes predicts when pages will be used next, and chooses the "
        "victim. It is too long to work by hand: see docs/forecast.md."),
}
OWN_HANDS = {"sieve"}  # whose rule says how the hand moves


def wording_of(config: Config) -> dict[str, object]:
    values = {name: each.value for name, each in config.policy.settings.items()}
    spread = values.get("spread")
    ahead = min(spread, config.frames - 1) if isinstance(spread, int) else config.frames // 2
    return {**values, "ties": TIES.get(str(values.get("ties", "earliest"))),
            "ahead": counted(ahead, "frame"),
            "lir_pages": counted(max(config.frames - 2, int(config.frames > 1)), "page"),
            "cleared": " A tick clears every R." if values.get("clear-on-tick") else "",
            "kept": "An evicted page keeps its count." if values.get("keep-counts") else
                    "A page's count starts again each time that it is loaded."}


def uses_referenced(config: Config) -> bool:
    return bool(re.search(r"\bR\b|2R", RULES.get(config.policy.name, "R")))


def rule_of(config: Config) -> str:
    """A policy that has been added to the tree has only its own summary."""
    policy = config.policy
    rule = (RULES[policy.name].format_map(wording_of(config)) if policy.name in RULES else
            f"{policy.summary}. Of equal pages, the victim is {wording_of(config)['ties']}.")
    if uses_referenced(config):
        rule += (" A page is loaded with R=1, and each reference sets R."
                 if config.number("ref-on-load") else
                 " A page is loaded with R=0, and each later reference sets R.")
    return f"The rule of {policy.name}: {rule}"


def choices_of(told: Told) -> list[str]:
    made = [f"page {step['victim']['page']} at reference {step['number']}"
            for step in told["states"]["steps"] if step.get("by_chance")]
    return [f"Where {told['setup']} chooses at random, take these victims: "
            f"{'; '.join(made)}."] * bool(made)


def conventions(runs: Sequence[Result], has_start: bool, has_writes: bool) -> str:
    policies = [run.config.policy for run in runs]
    sentences = {
        "Memory starts empty, and the lowest free frame is filled first.": not has_start,
        "The faults that fill it count.": not has_start,
        "A new page takes its victim's frame.": True,
        "A w marks a write, which makes its page dirty (M=1).": has_writes,
        "Evicting a dirty page is a page-out, and the page comes back clean. Pages that are dirty "
        "at the end are not written.": has_writes,
        f"A hand starts at {'the page that was loaded earliest' if has_start else 'frame 0'}, goes "
        "up through the frames and round again, and comes to rest one past the victim.":
            any(policy.shows_hand and policy.name not in OWN_HANDS for policy in policies),
        f"A tick follows every {runs[0].reading.tick_every} references.":
            any(policy.uses_ticks for policy in policies),
    }
    return " ".join(text for text, applies in sentences.items() if applies)


def of_policies(runs: Sequence[Result], told: Sequence[Told], has_start: bool,
                has_writes: bool) -> list[str]:
    """Paragraphs."""
    return [conventions(runs, has_start, has_writes),
            *dict.fromkeys(rule_of(run.config) for run in runs),
            *(text for own in told for text in choices_of(own))]


def of_window(window: int, has_writes: bool) -> str:
    return (f"The working set after a reference is the pages of the last "
            f"{counted(window, 'reference')}, that one included. Memory starts empty, and holds "
            "just the working set. A reference is a fault if its page is not in the working set of "
            "the reference before. The mean is over the sets after each reference."
            + (" A w marks a write, which makes its page dirty. A dirty page that leaves the "
               "working set is a page-out, and comes back clean." if has_writes else ""))


TLB_VICTIMS = {"lru": "that was used least recently", "fifo": "that was filled earliest"}


def of_tlb(run: Result, told: Told) -> str:
    entries, ways = told["results"]["tlb_entries"], told["results"]["tlb_ways"]
    sets = (f", in {entries // ways} sets of {ways}. A page belongs to the set of its number "
            f"modulo {entries // ways}") * (ways < entries)
    return (f"A TLB starts empty, and has room for {counted(entries, 'page')}{sets}. A reference "
            "looks in it first, and a fault is one miss. A page that leaves memory loses its "
            f"entry. Then the page that missed gets an empty entry{' of its set' * bool(sets)}, or "
            f"else the one {TLB_VICTIMS[str(run.config.policy.settings['tlb-replace'].value)]}.")
