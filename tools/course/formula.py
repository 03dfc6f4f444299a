"""The arithmetic that may stand for a question's answer, so that the answer follows the seed."""

from __future__ import annotations

import ast
import operator
from collections.abc import Callable

PATTERN = r"(\{[\w-]+\}|[0-9 ()+*/%-])+"  # before the values of [draws] are put in
LARGEST = 10 ** 30
LARGEST_POWER = 100

OPERATORS: dict[type[ast.operator], Callable[[int, int], int]] = {
    ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul,
    ast.FloorDiv: operator.floordiv, ast.Mod: operator.mod, ast.Pow: operator.pow,
}
RULE = "it may have only whole numbers, brackets, and + - * // % **"


def value_of(node: ast.expr) -> int:
    if isinstance(node, ast.Constant) and isinstance(node.value, int):
        return node.value
    if not isinstance(node, ast.BinOp) or type(node.op) not in OPERATORS:
        raise ValueError(RULE)
    left, right = value_of(node.left), value_of(node.right)
    if isinstance(node.op, ast.Pow) and not 0 <= right <= LARGEST_POWER:
        raise ValueError(f"a power must be from 0 to {LARGEST_POWER}")
    value = OPERATORS[type(node.op)](left, right)
    if abs(value) > LARGEST:
        raise ValueError("a part of it is too large")
    return value


def work_out(text: str) -> int:
    """Raises a ValueError that says what is wrong."""
    try:
        value = int(text) if text.isdecimal() else value_of(ast.parse(text, mode="eval").body)
    except (SyntaxError, RecursionError):
        raise ValueError(RULE) from None
    except ZeroDivisionError:
        raise ValueError("it divides by 0") from None
    if value < 0:
        raise ValueError(f"it comes to {value}, and a sheet takes no number below 0")
    return value
