"""LDPC codes from the Steiner triple systems of the Hamming codes.

They are those of Ivanov and Zyablov, "Low-density parity-check codes based on Steiner systems and
permutation matrices". A *block* is the circulant whose columns are the shifts of a word of weight
3, and a base matrix, which they call a frame, is some blocks side by side.
"""

from collections.abc import Sequence
from functools import cache
from random import Random

from stopset.algebra import polynomials
from stopset.codes import ldpc
from stopset.codes.check_matrix import CheckMatrix
from stopset.codes.limits import require_size
from stopset.errors import InputError, require_integer

Triple = tuple[int, ...]

_MAX_DEGREE = 12


def _powers(m: int) -> list[int]:
    """Those of a root of the first primitive trinomial of degree m, or of another polynomial."""
    for modulus in [1 << m | 1 << i | 1 for i in range(1, m)] + [polynomials.PRIMITIVE[m]]:
        powers = [1]
        while (power := powers[-1] << 1 ^ modulus * (powers[-1] >> m - 1)) != 1:
            powers.append(power)
        if len(powers) == 2**m - 1:
            break
    return powers


@cache
def classes(m: int) -> list[list[Triple]]:
    """The words of weight 3 with 2^m − 1 distinct shifts: in a class c, c², c⁴ and so on."""
    v = 2 ** require_integer("m", m, 4, _MAX_DEGREE) - 1
    powers = _powers(m)
    logarithm = {power: i for i, power in enumerate(powers)}
    words = {tuple(sorted((0, i, logarithm[powers[i] ^ 1]))) for i in range(1, v)}
    found: list[list[Triple]] = []
    seen: set[Triple] = set()
    for word in sorted(words, key=lambda word: word[::-1]):
        members = []
        while word not in seen:
            through_zero = {tuple(sorted((i - start) % v for i in word)) for start in word}
            seen |= through_zero
            members += [word] * (len(through_zero) == 3)
            word = tuple(sorted(2 * i % v for i in word))
        found += [members] * bool(members)
    return found


def base_matrix(m: int, *chosen: int) -> CheckMatrix:
    """The blocks with these numbers, which run through one class after another."""
    words, v = [word for members in classes(m) for word in members], 2**m - 1
    for number in chosen:
        require_integer("a block's number", number, 0, len(words) - 1)
    if len(set(chosen)) < len(chosen):
        raise InputError("a block is named twice")
    require_size(v * len(chosen))
    columns = ([(i + s) % v for i in words[number]] for number in chosen for s in range(v))
    return CheckMatrix.from_rows(v, columns).transposed()


def _first_blocks(m: int, k: int) -> CheckMatrix:
    return base_matrix(m, *range(require_integer("k", k, 1, sum(map(len, classes(m))))))


def permutation_lift(m: int, k: int, t: int, seed: int = 0) -> CheckMatrix:
    """A member of the ensemble E_STS(m, k, t): each 1 becomes a random permutation matrix."""
    base, rng = _first_blocks(m, k), Random(seed)
    require_size(base.n * t, base.m * t, 3 * base.n * t)
    rows: list[tuple[int, ...]] = []
    for row in base.rows:
        blocks = [[j * t + x for x in ldpc.shuffled_range(t, rng)] for j in row]
        rows += zip(*blocks, strict=True)
    return CheckMatrix.from_rows(base.n * t, rows)


def circulant_lift(m: int, k: int, t: int, seed: int = 0) -> CheckMatrix:
    base, rng = _first_blocks(m, k), Random(seed)
    return ldpc.lifted_base(base, [[int(rng.random() * t) for _ in row] for row in base.rows], t)


def girth_8_lift(m: int, k: int) -> CheckMatrix:
    """The shifts of Theorem 7, placed so that each 6-cycle of the base matrix is one of that table.

    For that, rows that share a column get different rows of the table, and likewise columns.
    """
    base = _first_blocks(m, k)
    if base.n > 4096:
        raise InputError("the base matrix may have at most 4096 columns")
    row_kinds, column_kinds = _colours(base.rows, base.columns), _colours(base.columns, base.rows)
    width = max(column_kinds) + 1
    steps = ldpc.greedy_steps(max(row_kinds) + 1, width, base.n)
    shifts = [
        [steps[kind] * column_kinds[j] for j in row]
        for kind, row in zip(row_kinds, base.rows, strict=True)
    ]
    return ldpc.lifted_base(base, shifts, ldpc.girth_8_size(steps, width))


def _colours(lists: Sequence[Sequence[int]], holders: Sequence[Sequence[int]]) -> list[int]:
    """For each list in turn, the first colour that no earlier list has that it meets."""
    colours: list[int] = []
    for number, members in enumerate(lists):
        taken = {
            colours[other] for member in members for other in holders[member] if other < number
        }
        colours.append(min(set(range(len(taken) + 1)) - taken))
    return colours
