"""Numbers as people read them."""

from __future__ import annotations


def three_figures(number: float) -> str:
    return f"{float(f'{number:.3g}'):,.12f}".rstrip("0").rstrip(".")


def duration(nanoseconds: float) -> str:
    """8199.8 is 8.2 µs."""
    for unit, size in ("s", 1e9), ("ms", 1e6), ("µs", 1e3):
        if nanoseconds >= 0.9995 * size:
            return f"{three_figures(nanoseconds / size)} {unit}"
    return f"{three_figures(nanoseconds)} ns"


def percent(share: float) -> str:
    return f"{three_figures(100 * share)}%"


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
