"""Recomputes the entries of ivanov.toml. No method here sees a published value."""

from fractions import Fraction
from itertools import combinations

from stopset.analysis.distance import minimum_distance
from stopset.analysis.spectrum import spectrum
from stopset.codes import ldpc, steiner
from stopset.codes.check_matrix import CheckMatrix
from stopset.design.lifts import smallest_lift
from stopset.formats.matrices import Code, load
from stopset.solvers.budget import Budget


class Recomputation:
    """Each method computes one kind of entry. The searches are short, and are not cut off."""

    def __init__(self, threads: int) -> None:
        self._budget = Budget(threads=threads)

    def distance(self, code: Code) -> int | None:
        return minimum_distance(code, budget=self._budget).upper

    def table(self, degrees: list[int]) -> list[list[object]]:
        return [[list(steiner.classes(m)[0][0]), len(steiner.classes(m)[0])] for m in degrees]

    def words(self, m: int) -> dict[str, object]:
        total = spectrum(f"hamming:{2**m - 1}", 3, of="codewords", budget=self._budget).counts[3]
        return {"words": total, "classes": [len(c) * (2**m - 1) for c in steiner.classes(m)]}

    def design_rates(self, codes: list[str]) -> list[str]:
        return [str(1 - Fraction(matrix.m, matrix.n)) for matrix in map(load, codes)]

    def true_rate(self, code: str) -> str:
        matrix = load(code)
        return str(Fraction(matrix.k, matrix.n))

    def least_over_frames(self, m: int) -> dict[str, int]:
        """Over all choices of two or more blocks of the first class."""
        blocks = range(len(steiner.classes(m)[0]))
        frames = [steiner.frame(m, *c) for k in blocks for c in combinations(blocks, k + 2)]
        return {
            "distance": min(self.distance(frame) or 0 for frame in frames),
            "girth": min(frame.girth or 0 for frame in frames),
        }

    def reaches(self, code: Code, distance: int) -> bool:
        return (
            minimum_distance(code, max_size=distance - 1, budget=self._budget).lower or distance
        ) >= distance

    def lift_reaches(self, frame: str, goal: dict[str, int], size: int, distance: int) -> bool:
        found = smallest_lift(frame, **goal, target=size, budget=self._budget)
        return self.reaches(found.lifted(), distance)

    def theorem_5(self, triples: list[list[int]]) -> bool:
        """Whether all these matrices have minimum distance 8 or more."""
        tables = (
            ([[0, a, -1, -1], [0, -1, a**2, -1], [0, -1, -1, a**3],
              [-1, b, b**2, -1], [-1, c, -1, b**3], [-1, -1, c**2, c**3]], c**3)
            for a, b, c in triples
        )  # fmt: skip
        return all(self.reaches(ldpc.lifted(*table), 8) for table in tables)

    def girths(self, codes: list[str]) -> list[int | None]:
        return [load(code).girth for code in codes]

    def filled_in_order(self, m: int, k: int, height: int) -> int | None:
        """The girth if the frame's ones take the shifts of Theorem 8 one after another."""
        frame: CheckMatrix = steiner.frame(m, *range(k))
        width = -(-3 * frame.n // height)
        steps = [0, *(width**i for i in range(height - 1))]
        table = (j * step for step in steps for j in range(width))
        shifts = [[next(table) for _ in row] for row in frame.rows]
        return ldpc.lifted_frame(frame, shifts, ldpc.girth_8_size(steps, width)).girth

    def shape(self, code: str) -> list[object]:
        matrix = load(code)
        return [matrix.n, 1 - matrix.m / matrix.n]
