"""What every search returns."""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any

from stopset.codes.check_matrix import CheckMatrix


class Status(StrEnum):
    """How much a result settles."""

    EXACT = "exact"  # the bounds meet, or the enumeration finished
    BOUNDED = "bounded"  # cut short or heuristic: only the bounds hold
    INFEASIBLE = "infeasible"  # proved not to exist


@dataclass(frozen=True, kw_only=True)
class Result:
    """Proved bounds on the quantity sought; None where there is none.

    `interrupted` says that Ctrl-C or `Budget.cancel` ended the search. A result that can be
    stored has the `matrix` and the `question` that it answers, and a `recipe` to find it again.
    """

    status: Status
    lower: int | None
    upper: int | None
    matrix: CheckMatrix | None = field(default=None, repr=False)
    question: dict[str, Any] = field(default_factory=dict, repr=False)
    recipe: dict[str, Any] = field(default_factory=dict, compare=False, repr=False)
    interrupted: bool = field(default=False, compare=False)
    seconds: float = field(default=0.0, compare=False, repr=False)
    proof: dict[str, Any] | None = field(default=None, repr=False)


def status_of(lower: int, upper: int | None) -> Status:
    """The one place where two bounds become `exact`."""
    if upper is not None and lower > upper:
        raise RuntimeError(f"internal error: lower bound {lower} above upper bound {upper}")
    return Status.EXACT if lower == upper else Status.BOUNDED
