"""DIMACS CNF, and WCNF with a `p wcnf` header."""

from collections.abc import Iterator

Clauses = list[list[int]]


def _variables(*parts: Clauses) -> int:
    return max((abs(x) for part in parts for clause in part for x in clause), default=0)


def _line(*numbers: int) -> str:
    return " ".join(map(str, (*numbers, 0)))


def render_cnf(clauses: Clauses, comment: str) -> Iterator[str]:
    yield f"c {comment}"
    yield f"p cnf {_variables(clauses)} {len(clauses)}"
    yield from (_line(*clause) for clause in clauses)


def render_wcnf(hard: Clauses, soft: Clauses, comment: str) -> Iterator[str]:
    """Each soft clause has weight 1."""
    top = len(soft) + 1
    yield f"c {comment}"
    yield f"p wcnf {_variables(hard, soft)} {len(hard) + len(soft)} {top}"
    yield from (_line(top, *clause) for clause in hard)
    yield from (_line(1, *clause) for clause in soft)
