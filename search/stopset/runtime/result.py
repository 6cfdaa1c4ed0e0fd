"""What every search returns."""

from dataclasses import Field, dataclass, field, fields
from enum import StrEnum
from typing import Any, ClassVar, get_origin

from stopset.codes.check_matrix import CheckMatrix
from stopset.errors import InputError
from stopset.formats.files import PathLike
from stopset.formats.tables import Table, as_html, write_table
from stopset.runtime import wording

Cells = tuple[list[str], list[list[object]]]
Shown = tuple[dict[str, Any], list[str]]  # the keys of the JSON object, and the lines of the text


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

    `stopped_because` says why a search could not go on, if more time for it would not have helped,
    or if the budget ended while the code was still being loaded. In the second case nothing is
    known: `lower` is 0, and the fields of the search itself are empty or None.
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
    stopped_because: str | None = field(default=None, compare=False)
    _has_started: bool = field(default=True, compare=False, repr=False)

    _is_listing: ClassVar[bool] = False  # if so, `bounded` means that its table lacks something

    def _shown(self) -> Shown:
        """What a command prints of it, beside the status and the bounds."""
        return {}, [self._value()]

    def _value(self) -> str:
        return wording.bounds(self.lower, self.upper, self.status == Status.EXACT)

    def _cells(self) -> Cells:
        """The header and rows of its table. A list of sets or permutations has a row for each."""
        rows: list[list[object]] = []
        for name in (entry.name for entry in fields(self) if entry.repr):
            value = getattr(self, name)
            if isinstance(value, tuple) and value and isinstance(value[0], tuple):
                rows += [[f"{name}[{i}]", item] for i, item in enumerate(value)]
            elif isinstance(value, int | str | tuple) and name != "interrupted":
                rows.append([name, value])
        return ["quantity", "value"], rows

    def _table(self) -> Table:
        asked = [
            f"{key} {value}".replace("_", " ").removesuffix(" True")
            for key, value in self.question.items()
            if value and isinstance(value, int | str)
        ]
        title = type(self).__name__ + f" ({', '.join(asked)})" * bool(asked)
        bounded = self.status == Status.BOUNDED
        table = Table(f"{title}: {self.status}{', NOT exact' * bounded}", *self._cells())
        return table.cut_short() if bounded and self._is_listing else table

    def _repr_html_(self) -> str:
        return as_html(_table_of(self).for_page(), most_rows=200, most_characters=400)


def own_fields(kind: type[Result]) -> list[Field[Any]]:
    """The fields that a class of results adds to those of all results."""
    return list(fields(kind)[len(fields(Result)) :])


def unstarted(kind: type[Result], why: str) -> Any:
    """The result of a search that was stopped before it could begin."""
    empty: dict[str, Any] = {}
    for entry in own_fields(kind):
        container = get_origin(entry.type) or entry.type
        empty[entry.name] = container() if container in (dict, tuple, bool) else None
    if "complete_to" in empty:
        empty["complete_to"] = -1
    bounds: dict[str, Any] = {"status": Status.BOUNDED, "lower": 0, "upper": None}
    return kind(**bounds, **empty, stopped_because=why, _has_started=False)


def _table_of(result: Result) -> Table:
    if result._has_started:
        return result._table()
    rows = [("status", str(result.status)), ("stopped_because", str(result.stopped_because))]
    return Table("Nothing is known", ["quantity", "value"], rows)


def save_table(path: PathLike, result: Result) -> None:
    """Write the table of any result to a `.csv` or a `.tex` file."""
    if not isinstance(result, Result):
        raise InputError("a table is made from the result of a search")
    write_table(path, _table_of(result))


def status_of(lower: int, upper: int | None) -> Status:
    """The one place where two bounds become `exact`."""
    if upper is not None and lower > upper:
        raise RuntimeError(f"internal error: lower bound {lower} above upper bound {upper}")
    return Status.EXACT if lower == upper else Status.BOUNDED
