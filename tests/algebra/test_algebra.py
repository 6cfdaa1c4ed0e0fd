from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st
from sympy import GF, Poly, primefactors, symbols
from sympy.combinatorics import Permutation, PermutationGroup

import stopset
from stopset.algebra import gf2, permutations, subgroups
from stopset.algebra import polynomials as poly
from tests.reference import matrices, row_space, spread_out

pytestmark = pytest.mark.kernels


def to_sympy(a):
    return Poly([int(digit) for digit in bin(a)[2:]], symbols("x"), domain=GF(2))


@given(spread_out(matrices()))
def test_rank_and_null_space(instructions, case):
    small, wide, _ = case
    assert 2**small.rank == len(row_space(small.rows))
    assert wide.k == small.k
    generator = wide.dual()
    assert generator.m == generator.rank == wide.k
    assert all(wide.is_codeword(row) for row in generator.rows)


def test_elimination_of_a_large_matrix_agrees_with_plain_integers():
    rng = Random(1)
    rows = [rng.getrandbits(900) for _ in range(700)]
    rows += [a ^ b for a, b in zip(rows[:50], rows[50:100], strict=True)]
    basis, span = gf2.systematic(rows, rng.sample(range(900), 900)), gf2.Subspace(rows)
    assert len(basis) == len(span) == 700
    assert all(row in span and row & gf2.pack(basis) == 1 << j for j, row in basis.items())


@given(st.integers(0, 2**70), st.integers(1, 2**40))
def test_polynomials_agree_with_sympy(a, b):
    assert to_sympy(poly.multiply(a, b)) == to_sympy(a) * to_sympy(b)
    assert tuple(map(to_sympy, poly.divide(a, b))) == to_sympy(a).div(to_sympy(b))
    assert to_sympy(poly.gcd(a, b)) == to_sympy(a).gcd(to_sympy(b))


@pytest.mark.parametrize("m", poly.PRIMITIVE)
def test_listed_polynomials_are_primitive(m):
    field = poly.Field(m)
    assert len(set(field.powers)) == 2**m - 1
    assert field.minimal_polynomial(1) == poly.PRIMITIVE[m]
    assert to_sympy(field.minimal_polynomial(min(primefactors(2**m - 1)))).is_irreducible


@given(st.lists(st.permutations(range(6)).map(tuple), min_size=1, max_size=2), st.integers(0, 5))
def test_groups_agree_with_sympy(generators, point):
    group = PermutationGroup([Permutation(list(p)) for p in generators])
    assert len(permutations.elements(generators, 720)) + 1 == group.order()
    assert set(map(frozenset, permutations.orbits(range(6), generators))) == set(
        map(frozenset, group.orbits())
    )
    assert permutations.order(generators[0]) == Permutation(list(generators[0])).order()
    assert (
        list(permutations.power(generators[0], 5))
        == (Permutation(list(generators[0])) ** 5).array_form
    )
    for p in permutations.stabiliser(generators, point):
        assert p[point] == point
        assert Permutation(list(p)) in group


def test_subgroups_of_m24_are_small_and_varied():
    generators = stopset.automorphism_group("golay:24").generators
    found = subgroups.varied_subgroups(generators, 24, Random(0), lambda: None)
    assert {2, 3, 4, 6, 8, 12, 24} <= {group.order for group in found} <= set(range(2, 25))
    assert len(found) > 40
