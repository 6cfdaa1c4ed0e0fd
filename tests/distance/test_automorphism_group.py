from itertools import permutations

import pytest
from hypothesis import given, settings

import stopset
from stopset.algebra.permutations import elements
from tests.reference import matrices, row_space, shuffled


@settings(max_examples=12)
@given(matrices(max_n=6, max_m=4))
def test_the_group_matches_brute_force(matrix):
    dual = row_space(matrix.rows)
    expected = {
        p
        for p in permutations(range(matrix.n))
        if all(frozenset(p[j] for j in row) in dual for row in matrix.rows)
    }
    group = stopset.automorphism_group(matrix)
    assert (group.status, group.order) == ("exact", len(expected))
    assert {*elements(group.generators, 720), tuple(range(matrix.n))} == expected


@pytest.mark.parametrize(
    ("name", "order"),
    [("golay:23", 10200960), ("rm:2,5", 319979520), ("qr:31", 465), ("tanner:155", 465)],
)
def test_known_orders_of_shuffled_codes(name, order):
    group = stopset.automorphism_group(shuffled(stopset.load(name)))
    assert (group.status, group.order) == ("exact", order)


def test_a_subgroup_is_not_called_exact(monkeypatch):
    monkeypatch.setattr("stopset.distance.automorphism_group._EFFORTS", [])
    group = stopset.automorphism_group("golay:23")
    assert (group.status, group.order, group.upper) == ("bounded", 253, None)
