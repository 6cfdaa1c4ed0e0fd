"""Polynomials over GF(2). A polynomial is an int whose bit i is the coefficient of x^i."""

import re

from stopset.algebra.gf2 import Subspace, pack, unpack
from stopset.errors import InputError

# The primitive polynomials that the usual tables of BCH codes are built on, by degree.
PRIMITIVE = {
    2: 0o7, 3: 0o13, 4: 0o23, 5: 0o45, 6: 0o103, 7: 0o211, 8: 0o435, 9: 0o1021, 10: 0o2011,
    11: 0o4005, 12: 0o10123, 13: 0o20033, 14: 0o42103, 15: 0o100003, 16: 0o210013,
}  # fmt: skip


def degree(a: int) -> int:
    return a.bit_length() - 1


def multiply(a: int, b: int) -> int:
    product = 0
    for i in unpack(b):
        product ^= a << i
    return product


def divide(a: int, b: int) -> tuple[int, int]:
    """The quotient and the remainder."""
    quotient = 0
    while (shift := degree(a) - degree(b)) >= 0:
        quotient |= 1 << shift
        a ^= b << shift
    return quotient, a


def gcd(a: int, b: int) -> int:
    while b:
        a, b = b, divide(a, b)[1]
    return a


def factors(a: int) -> list[int]:
    """The irreducible factors, each as often as it divides."""
    from sympy import GF, Poly, Symbol

    _, found = Poly([int(digit) for digit in f"{a:b}"], Symbol("x"), domain=GF(2)).factor_list()
    return [pack(i for (i,) in factor.monoms()) for factor, times in found for _ in range(times)]


def reverse(a: int, length: int) -> int:
    """The first `length` coefficients in the opposite order."""
    return pack(length - 1 - i for i in unpack(a))


def parse(text: str, max_degree: int) -> int:
    """Read '1+x+x^3', or digits with the highest power first: '13' in octal, '0xB' or '0b1011'."""
    compact = text.replace(" ", "").lower()
    if re.fullmatch(r"(0o)?[0-7]+", compact):
        return int(compact, 8)
    if re.fullmatch(r"0x[0-9a-f]+|0b[01]+", compact):
        return int(compact, 0)
    value = 0
    for term in compact.split("+"):
        match = re.fullmatch(r"1|x(?:\^([0-9]{1,9}))?", term)
        if not match:
            raise InputError(
                f"{text!r} is no polynomial: write 1+x+x^3, 13 in octal, 0xB or 0b1011"
            )
        power = 0 if term == "1" else int(match[1] or 1)
        if power > max_degree:
            raise InputError(f"the term {term} has a degree above {max_degree}")
        value ^= 1 << power
    return value


def cyclotomic_coset(i: int, n: int) -> list[int]:
    """The distinct values of i, 2i, 4i, ... modulo an odd n."""
    coset = [i % n]
    while (following := 2 * coset[-1] % n) != coset[0]:
        coset.append(following)
    return coset


class Field:
    """GF(2^m) as polynomials in α, a root of PRIMITIVE[m]."""

    def __init__(self, m: int) -> None:
        self.m = m
        self.powers = [1]
        for _ in range(2**m - 2):
            self.powers.append(divide(self.powers[-1] << 1, PRIMITIVE[m])[1])

    def power(self, exponent: int) -> int:
        return self.powers[exponent % len(self.powers)]

    def minimal_polynomial(self, exponent: int) -> int:
        """The polynomial of least degree that has α^exponent as a root."""
        size = len(cyclotomic_coset(exponent, len(self.powers)))
        # Low bits record which powers were added up to cancel the high bits.
        powers = Subspace(self.power(exponent * i) << size + 1 | 1 << i for i in range(size))
        return powers.reduce(self.power(exponent * size) << size + 1 | 1 << size)
