"""The best check matrix with a given number of rows."""

from dataclasses import dataclass, field
from typing import Any

from stopset.codes.check_matrix import CheckMatrix, Row
from stopset.errors import InputError, require_integer
from stopset.formats.matrices import Code, load
from stopset.formats.stored_designs import Stored
from stopset.redundancy import symmetric_rows
from stopset.redundancy.fixed_rows import FixedRows
from stopset.redundancy.groundwork import Groundwork
from stopset.redundancy.stopping_redundancy import restrictions
from stopset.runtime import wording
from stopset.runtime.answer import Answer
from stopset.runtime.budget import Budget
from stopset.runtime.restarts import checked_course
from stopset.runtime.result import Shown, Status
from stopset.runtime.run import running
from stopset.runtime.set_up import public_search


@dataclass(frozen=True, kw_only=True)
class BestRows(Answer):
    """`rows` span the dual code, and have no stopping set smaller than `lower`; None without any.

    `counts` maps that size to the number of its stopping sets. It is empty if there was no time to
    count them, and the rows may then be better than `lower` says. No matrix of as many rows has a
    stopping distance above `upper`, the weight of the codeword `witness`.
    It is `exact` if no such matrix has fewer sets either: if all that are left are codewords.
    """

    rows: tuple[Row, ...] | None
    counts: dict[int, int]
    witness: Row | None = None
    theorem: dict[str, Any] | None = field(default=None, repr=False)

    _name, _command, _maximising = "best-rows", "redundancy", True
    _asking, _evidence = ("rows", "keep_rows", "max_weight"), ("rows", "witness", "theorem")
    _lower_evidence = ("rows", "theorem", "proof")

    @property
    def distance(self) -> int | None:
        return None if self.rows is None else self.lower

    def _claimed(self) -> dict[str, Any]:
        return super()._claimed() | {"counts": wording.keyed_by_text(self.counts)}

    @classmethod
    def _designed(cls, stored: Stored) -> CheckMatrix:
        return stored.with_rows(stored.found("rows"))

    def _shown(self) -> Shown:
        data: dict[str, Any] = {
            "rows": self.rows,
            "distance": self.distance,
            "witness": self.witness,
        }
        data["counts"] = wording.keyed_by_text(self.counts)
        kept = ", the given ones among them" * self.question["keep_rows"]
        value = wording.bounds(self.lower, self.upper, self.lower == self.upper)
        lines = [f"largest stopping distance with {self.question['rows']} rows{kept}: {value}"]
        if self.rows is None:
            return data, [*lines, "no matrix was found"]
        lines += [wording.rows_found(self.rows)] * bool(self.rows)
        if not self.counts:
            return data, [*lines, f"their stopping sets of size {self.lower} were NOT counted"]
        verdict = (
            "exact: all are codewords"
            if self.status == Status.EXACT
            else "bounded: other rows may leave fewer"
        )
        return data, [
            *lines,
            f"stopping sets of size {self.lower}: {self.counts[self.lower or 0]} ({verdict})",
        ]


@public_search
def best_rows(
    code: Code,
    rows: int,
    *,
    keep_rows: bool = False,
    max_weight: int | None = None,
    restart: int = 0,
    proof: bool = False,
    budget: Budget | None = None,
) -> BestRows:
    """That many dual words of full rank, for the largest stopping distance and then the fewest
    stopping sets of that size. They are fewer only where no further word was found to help.

    The other arguments are as in stopping_redundancy.

    >>> result = best_rows("hamming:8", 6)
    >>> print(result.status, result.distance, result.counts)
    exact 4 {4: 14}
    """
    question = {"rows": require_integer("the number of rows", rows, 1)}
    question |= (allowed := restrictions(keep_rows, max_weight))
    _, restart = checked_course(None, restart)
    matrix = load(code)
    if keep_rows and rows < matrix.m:
        raise InputError(f"the {matrix.m} rows that are to be kept are more than {rows}")
    with running(
        budget, matrix, search="best-rows", **question, restart=restart, seeded=True
    ) as run:
        search = FixedRows(groundwork := Groundwork(matrix, **allowed), question["rows"], run)
        found, witness = search.solve(restart), search.lightest_codeword()
        size = found.distance - (found.sets is None) if found else 0
        tree = found and symmetric_rows.proof(matrix, size, found.rows, proof, run)
        is_cited = (
            found
            and not found.sets
            and search.recursive
            and set(found.rows) >= set(search.recursive)
        )
        family = groundwork.reed_muller(run) if is_cited else None
        return BestRows(
            status=Status.EXACT if found and found.is_optimal else Status.BOUNDED,
            lower=found.distance if found else 0,
            upper=len(witness) if witness else None,
            rows=tuple(found.rows) if found else None,
            counts={found.distance: found.sets} if found and found.sets else {},
            witness=witness,
            theorem=family.evidence() if family else None,
            matrix=matrix,
            question=question,
            recipe=run.recipe(proof=proof, restart=restart),
            proof=tree,
            interrupted=run.interrupted,
            seconds=run.seconds,
        )
