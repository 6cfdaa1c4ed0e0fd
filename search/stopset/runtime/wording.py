"""Phrases that the results share when they are shown as text."""

from collections.abc import Sequence
from typing import Any

from stopset.algebra.permutations import Permutation, cycles


def bounds(lower: int | None, upper: int | None, exact: bool) -> str:
    if exact:
        return f"{upper} (exact)"
    if upper is None:
        return f"{f'at least {lower}' if lower else 'unknown'} (bounded, NOT exact)"
    return f"between {lower} and {upper} (bounded, NOT exact)"


def columns(listed: Sequence[object]) -> str:
    shown = " ".join(map(str, listed[:200]))
    return shown if len(listed) <= 200 else f"{shown} ... (--json lists all {len(listed)})"


def rows_found(rows: Sequence[Sequence[int]]) -> str:
    weights = sorted(set(map(len, rows)))
    spread = f"{weights[0]}" if len(weights) == 1 else f"{weights[0]} to {weights[-1]}"
    return f"found {len(rows)} rows of weight {spread}"


def listing(lines: list[str]) -> list[str]:
    if sum(map(len, lines)) > 4000:
        return ["  too long to show: use --json or -o FILE"]
    return [f"  {line}" for line in lines]


def as_cycles(p: Permutation) -> str:
    return "".join(f"({' '.join(map(str, cycle))})" for cycle in cycles(p)) or "()"


def keyed_by_text(counts: dict[Any, int]) -> dict[str, int]:
    """A class (a, b) becomes "a,b"."""
    return {",".join(map(str, k)) if isinstance(k, tuple) else str(k): v for k, v in counts.items()}
