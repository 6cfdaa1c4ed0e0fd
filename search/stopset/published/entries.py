"""One entry of a user's table, and the verdict that its bracket allows."""

from dataclasses import dataclass
from math import inf

from stopset.published.dossiers import Dossier
from stopset.published.quantities import Bracket, Design, Quantity
from stopset.published.table_files import Line
from stopset.published.verdicts import DIFFERS, IMPROVED, MATCHES, UNDECIDED, Comparison


def verdict_of(sign: str, value: int, bracket: Bracket) -> str:
    """The true value lies in the bracket, so any verdict but `undecided` is proved."""
    lower, upper = bracket
    if (sign != ">=" and lower > value) or (sign != "<=" and upper < value):
        return DIFFERS
    if sign == "=":
        return MATCHES if lower == upper else UNDECIDED
    ours, gain = (upper, value - upper) if sign == "<=" else (lower, lower - value)
    return MATCHES if ours == value else IMPROVED if gain > 0 else UNDECIDED


def as_words(bracket: Bracket) -> int | str:
    lower, upper = bracket
    if lower == upper:
        return "none exists" if lower == inf else int(lower)
    return f"at least {lower}" if upper == inf else f"{lower} to {upper}"


@dataclass
class Entry:
    """Without a `value`, it asks for the exact one. A bad line has only an `error`."""

    line: Line
    dossier: Dossier | None = None
    quantity: Quantity | None = None
    sign: str = "="
    value: int | None = None
    error: str | None = None

    @property
    def bracket(self) -> Bracket:
        if self.dossier and self.quantity and not self.error:
            return self.quantity.bracket(self.dossier.matrix, self.dossier.claims)
        return 0, inf

    @property
    def verdict(self) -> str:
        if self.value is None or self.error or not self.dossier:
            return UNDECIDED
        if self.bracket[0] == inf and self.sign == ">=":
            # A matrix without cycles has every girth, but rows that cannot exist have no number.
            return DIFFERS if isinstance(self.quantity, Design) else MATCHES
        return verdict_of(self.sign, self.value, self.bracket)

    @property
    def is_open(self) -> bool:
        """A bound that matches may yet be improved."""
        if self.error or not self.dossier or len(set(self.bracket)) == 1:
            return False
        return self.verdict in (UNDECIDED, MATCHES)

    def _reason(self) -> str | None:
        if self.error:
            return f"line {self.line.number}: {self.error}"
        if (verdict := self.verdict) == UNDECIDED:
            return "the search did not settle it" if self.dossier else "the time ended before it"
        if verdict == MATCHES or not (self.dossier and self.quantity) or self.value is None:
            return None
        lower, upper = self.bracket
        side = f"at most {upper}" if upper < self.value else f"at least {lower}"
        reason = f"it is proved to be {lower if lower == upper else side}"
        reason = "it is proved that none exists" if lower == inf else reason
        remark = self.quantity.remark_on(self.dossier.matrix) if verdict == DIFFERS else ""
        return f"{reason}; {remark}" if remark else reason

    def comparison(self, table: str, with_files: bool) -> Comparison:
        line, (lower, upper) = self.line, self.bracket
        is_known = bool(self.dossier) and not self.error
        published: object = line.value
        if self.value is not None:
            published = self.value if self.sign == "=" else f"{self.sign} {self.value}"
        files = []
        if self.dossier and self.quantity and with_files and is_known:
            used = (search for search in self.quantity.sources if search in self.dossier.claims)
            files = [str(self.dossier.path_of(search)) for search in used]
        return Comparison(
            paper=table,
            item=f"{' '.join(filter(None, (line.code, line.hz)))}, {line.quantity}",
            published=published,
            computed=as_words((lower, upper)) if is_known else None,
            verdict=self.verdict,
            reason=self._reason(),
            lower=int(lower) if is_known and lower < inf else None,
            upper=int(upper) if is_known and upper < inf else None,
            solutions=tuple(files),
            is_bad=bool(self.error),
        )
