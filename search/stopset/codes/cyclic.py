"""Cyclic codes. Each matrix is of cyclic form: row i is its first row shifted right by i."""

from math import isqrt

from stopset.algebra import gf2
from stopset.algebra import polynomials as poly
from stopset.algebra.permutations import Permutation
from stopset.codes.check_matrix import CheckMatrix
from stopset.codes.limits import require_size
from stopset.errors import InputError

MAX_LENGTH = 2**16


def shifts(n: int, first_row: tuple[int, ...], count: int) -> CheckMatrix:
    require_size(n, count, count * len(first_row))
    return CheckMatrix.from_rows(n, ([(j + i) % n for j in first_row] for i in range(count)))


def cycle_length(n: int, checks: list[int]) -> int:
    """n for a cyclic code, n − 1 if shifting all but the last column keeps the code, else 1."""
    dual = gf2.Subspace(checks)
    for length in n, n - 1:
        low = (1 << length) - 1
        shifted = ((row & ~low) | (row << 1 & low) | (row & low) >> length - 1 for row in checks)
        if length > 1 and all(row in dual for row in shifted):
            return length
    return 1


def shift(n: int, length: int) -> Permutation:
    """The map j → j + 1 on the first `length` of n columns."""
    return (*range(1, length), 0, *range(length, n))


def doubling(n: int, length: int) -> Permutation:
    """The map j → 2j on the first `length` of n columns. That length must be odd."""
    return (*(2 * j % length for j in range(length)), *range(length, n))


def generates(n: int, polynomial: int) -> bool:
    """Whether it divides x^n + 1."""
    return polynomial > 0 and not poly.divide(1 << n | 1, polynomial)[1]


def from_generator(n: int, generator: int) -> CheckMatrix:
    """The code of multiples of g(x). Its first row is (x^n + 1) / g(x), highest power first."""
    check, rest = poly.divide(1 << n | 1, generator) if generator else (0, 1)
    if rest:
        raise InputError(f"the polynomial does not divide x^{n}+1")
    return shifts(n, gf2.unpack(poly.reverse(check, check.bit_length())), poly.degree(generator))


def cog_rank(n: int, cog: tuple[int, ...]) -> int:
    """The dimension of the span of all shifts; as many consecutive shifts are a basis of it."""
    return n - poly.degree(poly.gcd(1 << n | 1, gf2.pack(cog)))


def from_cog(n: int, cog: tuple[int, ...], rows: int | None = None) -> CheckMatrix:
    """Shifts of a cyclic orbit generator: by default the fewest that have full rank."""
    rank = cog_rank(n, cog)
    if rows is not None and not rank <= rows <= n:
        raise InputError(f"this cog needs from {rank} to {n} rows, not {rows}")
    return shifts(n, cog, rank if rows is None else rows)


def parse_cog(n: int, octal: str) -> tuple[int, ...]:
    """Octal digits padded on the left to whole digits; the first bit after that is column 0."""
    if not octal or octal.strip("01234567"):
        raise InputError(f"the cog {octal!r} is not octal")
    value = int(octal, 8)
    if len(octal) != (n + 2) // 3 or not 0 < value < 1 << n:
        raise InputError(f"a cog of length {n} is {n} bits, not all 0, in {(n + 2) // 3} digits")
    return gf2.unpack(poly.reverse(value, n))


def format_cog(n: int, cog: tuple[int, ...]) -> str:
    return f"{poly.reverse(gf2.pack(cog), n):0{(n + 2) // 3}o}"


def _primitive_for(n: int) -> int:
    if n & (n + 1) or n.bit_length() not in poly.PRIMITIVE:
        raise InputError("the length must be 2^m - 1, or 2^m for the extended code, with m >= 2")
    return poly.PRIMITIVE[n.bit_length()]


def hamming(n: int) -> CheckMatrix:
    return from_generator(n, _primitive_for(n))


def simplex(n: int) -> CheckMatrix:
    """The dual of hamming(n)."""
    return from_cog(n, gf2.unpack(_primitive_for(n)))


def golay(n: int) -> CheckMatrix:
    if n != 23:
        raise InputError("the length must be 23 or 24")
    return from_generator(n, 0o6165)


def bch(n: int, k: int) -> CheckMatrix:
    """The narrow-sense BCH code: its zeros are the first powers of an n-th root of unity."""
    m = len(poly.cyclotomic_coset(1, n))
    if m not in poly.PRIMITIVE:
        raise InputError("the length must be 3 or more and divide 2^m - 1 for some m <= 16")
    field = poly.Field(m)
    leaders: list[int] = []
    zeros: set[int] = set()
    dimensions = []
    for i in range(1, n):
        if i not in zeros:
            zeros.update(poly.cyclotomic_coset(i, n))
            leaders.append(i)
            dimensions.append(n - len(zeros))
    if k not in dimensions:
        nearest = sorted(sorted(dimensions, key=lambda other: abs(other - k))[:6])
        raise InputError(f"no BCH code has this dimension; try {', '.join(map(str, nearest))}")
    generator = 1
    for i in leaders[: dimensions.index(k) + 1]:
        generator = poly.multiply(generator, field.minimal_polynomial(i * (2**m - 1) // n))
    return from_generator(n, generator)


def is_prime(n: int) -> bool:
    return n > 1 and all(n % d for d in range(2, isqrt(n) + 1))


def qr_idempotent(p: int) -> tuple[int, ...]:
    """The idempotent of the dual code: the non-residues, with 0 where that makes an even weight."""
    if not is_prime(p) or p % 8 not in (1, 7):
        raise InputError("the length must be a prime that is 1 or 7 modulo 8, or one more")
    residues = {j * j % p for j in range(1, p)}
    return tuple(j for j in range(p % 8 == 1, p) if j not in residues)


def quadratic_residue(p: int) -> CheckMatrix:
    """The [p, (p + 1)/2] quadratic-residue code."""
    idempotent = poly.reverse(gf2.pack(qr_idempotent(p)), p)
    return from_generator(p, poly.divide(1 << p | 1, poly.gcd(1 << p | 1, idempotent))[0])


def singer_set(n: int) -> tuple[int, ...]:
    """A line of the projective plane of order q = 2^s: the i with zero trace of α^i to GF(q)."""
    lengths = {4**s + 2**s + 1: s for s in range(1, 6)}
    if n not in lengths:
        raise InputError(f"the length must be one of {', '.join(map(str, lengths))}, or one more")
    field, q = poly.Field(3 * lengths[n]), 2 ** lengths[n]
    return tuple(
        i for i in range(n) if field.power(i) == field.power(i * q) ^ field.power(i * q * q)
    )


def singer(n: int) -> CheckMatrix:
    """The difference-set code of the projective plane with n points."""
    return from_cog(n, singer_set(n))
