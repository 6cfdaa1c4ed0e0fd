"""Holding a recomputed value against a printed one."""

from dataclasses import dataclass
from typing import Any

MATCHES, IMPROVED, DIFFERS = "matches", "improved", "differs"
NOT_REPRODUCIBLE = "not reproducible from the text"
UNEXPLAINED = "no explanation is known"


@dataclass(frozen=True, kw_only=True)
class Comparison:
    """One printed value. `reason` says why it differs, or what the text lacks."""

    paper: str
    item: str
    published: Any
    computed: Any
    verdict: str
    reason: str | None


def is_interval(value: Any) -> bool:
    return isinstance(value, dict) and set(value) == {"mean", "low", "high"}


def as_text(value: Any) -> str:
    """A printed or a computed value, for a reader."""

    def within(part: Any) -> str:
        return f"({as_text(part)})" if isinstance(part, list | dict) else as_text(part)

    if is_interval(value):
        return "{mean} ({low} to {high})".format(**value)
    if isinstance(value, dict):
        return "; ".join(f"{key}: {within(part)}" for key, part in value.items())
    if isinstance(value, list):
        return ", ".join(map(within, value))
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "none" if value is None else f"{value:.12g}" if isinstance(value, float) else str(value)


def judge(entry: dict[str, Any], computed: Any) -> tuple[str, str | None]:
    """A difference counts as explained only if it is the one that the entry foresees."""
    published: Any = entry.get("published")
    if "missing" in entry:
        return NOT_REPRODUCIBLE, entry["missing"]
    if entry.get("simulated"):
        error = computed["high"] - computed["low"]
        computed = published if abs(computed["mean"] - published) <= error else computed["mean"]
    if computed == published:
        return MATCHES, None
    if "smaller_is_better" in entry:
        ours, theirs = (
            value if isinstance(value, list) else [value] for value in (computed, published)
        )
        if all(isinstance(a, int | float) and a <= b for a, b in zip(ours, theirs, strict=True)):
            return IMPROVED, entry["smaller_is_better"]
    if "corrected" in entry and computed == entry["corrected"]:
        return DIFFERS, entry["reason"]
    return DIFFERS, UNEXPLAINED
