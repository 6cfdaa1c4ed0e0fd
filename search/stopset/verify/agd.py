"""Claims about the rows of an automorphism group decoder."""

from collections import defaultdict

from stopset.verify import groups, linear
from stopset.verify.audit import Audit, bounds
from stopset.verify.clock import tick, ticking
from stopset.verify.report import EXHAUSTIVELY, OutOfReach, Rejected
from stopset.verify.schema import Table
from stopset.verify.small_sets import SmallSets

_MAX_TABULATED, _MAX_LISTED = 25, 5_000_000


def check_agd(audit: Audit, claim: Table, evidence: Table) -> None:
    n, basis, size, decoder = audit.n, audit.matrix.basis, claim["size"], claim["decoder"]
    lower, upper = bounds(claim)
    ml: list[int] = []

    def ml_fails() -> str:
        ml.extend(failures(n, list(basis.values()), True, size))
        if ml[size] < lower:
            raise Rejected(f"it fails on {ml[size]}")
        return EXHAUSTIVELY

    def is_basis() -> str:
        linear.require_basis(basis, rows)
        return EXHAUSTIVELY

    def decoder_fails() -> str:
        moves = _generators(basis, n, decoder)
        images = {image for row in rows for image in groups.orbit(row, moves)}
        if not ml:
            raise OutOfReach("the failures of ML decoding were not counted")
        for erased, count in enumerate(failures(n, sorted(images), False, size)):
            if count != (upper if erased == size else ml[erased]):
                raise Rejected(f"it fails on {count} patterns of size {erased}")
        return EXHAUSTIVELY

    audit.test(f"ML decoding fails on at least {lower} patterns of size {size}", ml_fails)
    if upper is not None:
        rows = linear.pack_all(evidence["rows"], n)
        audit.test("the rows are a basis of the dual code", is_basis)
        audit.test(f"{decoder} fails on {upper} of that size, and is ML below it", decoder_fails)


def _generators(basis: dict[int, int], n: int, decoder: object) -> list[groups.Permutation]:
    """The shift of all columns if that keeps the code, or else of all but the last."""
    for length in n, n - 1:
        moves = [tuple((j + 1) % length if j < length else j for j in range(n))]
        if all(not linear.remainder(basis, groups.image(row, moves[0])) for row in basis.values()):
            if decoder == "agd-b":
                if length % 2 == 0:
                    break
                moves.append(tuple(2 * j % length if j < length else j for j in range(n)))
            groups.require_automorphisms(basis, moves, "the decoder's permutations")
            return moves
    raise Rejected("the code lacks the permutations of this decoder")


def failures(n: int, rows: list[int], parity: bool, size: int) -> list[int]:
    """For each size, the patterns that hold a stopping set or, with `parity`, a codeword."""
    if n <= _MAX_TABULATED:
        return _by_table(n, rows, parity, size)
    by_size: dict[int, set[int]] = defaultdict(set)

    def keep(columns: list[int]) -> None:
        by_size[len(columns)].add(linear.pack(columns))
        if len(by_size[len(columns)]) > most:
            raise OutOfReach("too many patterns to list")

    most = min(_MAX_LISTED, 2**33 // n)
    SmallSets(linear.Matrix.of(n, rows), parity, size).each(keep)
    for smaller in range(1, size):
        for pattern in by_size[smaller]:
            by_size[smaller + 1].update(
                pattern | 1 << j for j in ticking(range(n)) if not pattern >> j & 1
            )
            if len(by_size[smaller + 1]) > most:
                raise OutOfReach("too many patterns to list")
    return [len(by_size[erased]) for erased in range(size + 1)]


def _by_table(n: int, rows: list[int], parity: bool, size: int) -> list[int]:
    """Here an int is a table over all 2^n patterns: its bit x speaks of the pattern x."""
    holding: list[int] = []  # for each column, the patterns that hold it
    of_size = [1] + [0] * size
    for j in ticking(range(n)):
        half = 1 << j
        holding = [table | table << half for table in holding] + [(1 << half) - 1 << half]
        of_size = [a | b << half for a, b in zip(of_size, [0, *of_size], strict=False)]
    stuck = (1 << (1 << n)) - 2
    for row in rows:
        tick()
        odd = twice = 0
        for j in linear.bits(row):
            twice |= odd & holding[j]
            odd ^= holding[j]
        stuck &= ~odd if parity else ~odd | twice
    for j, table in enumerate(ticking(holding)):
        stuck |= stuck << (1 << j) & table
    return [(stuck & table).bit_count() for table in of_size]
