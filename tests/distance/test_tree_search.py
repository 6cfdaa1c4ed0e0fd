"""Both engines of the exhaustive search against brute force."""

from itertools import permutations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from igraph import Graph

from stopset import Budget, load
from stopset.algebra.permutations import closure, elements, move
from stopset.distance.tanner_symmetry import tanner_automorphisms
from stopset.distance.tree_search import TreeSearch
from stopset.runtime.run import Run
from tests.reference import (
    all_sets,
    any_matrices,
    by_size,
    kinds,
    shuffled,
    spread_out,
    symmetric_matrices,
)

pytestmark = pytest.mark.kernels


def engine(matrix, of, dense, threads=1):
    tree = TreeSearch(matrix, of == "codewords", Run(Budget(threads=threads)))
    tree.dense = dense
    return tree


def generators_of(matrix):
    graph = Graph.from_networkx(matrix.tanner_graph())
    return [tuple(p[: matrix.n]) for p in graph.automorphism_group(color=graph.vs["bipartite"])]


@settings(max_examples=5 * settings().max_examples)
@given(any_matrices(), kinds, st.booleans(), st.integers(1, 13), st.booleans())
def test_every_set_is_found_once(instructions, matrix, of, dense, max_size, minimal):
    found = []
    level = engine(matrix, of, dense).search(
        max_size, minimal=minimal, sink=lambda batch: bool(found.extend(batch))
    )
    expected = all_sets(matrix, of, max_size, minimal)
    assert sorted(map(tuple, found)) == sorted(expected)
    assert (level.finished, level.counts) == (True, by_size(expected))


@given(spread_out(any_matrices()), kinds, st.booleans(), st.integers(1, 8))
def test_across_word_boundaries(instructions, case, of, dense, max_size):
    small, wide, places = case
    found = []
    engine(wide, of, dense).search(max_size, sink=lambda batch: bool(found.extend(batch)))
    assert sorted(map(tuple, found)) == sorted(
        move(s, places) for s in all_sets(small, of, max_size)
    )


@settings(max_examples=5 * settings().max_examples)
@given(
    st.one_of(symmetric_matrices(), any_matrices()),
    kinds,
    st.booleans(),
    st.integers(1, 12),
    st.booleans(),
)
def test_one_branch_an_orbit_still_counts_exactly(matrix, of, dense, max_size, minimal):
    tree, found = engine(matrix, of, dense, threads=2), []
    tree.generators = generators_of(tree.matrix)
    level = tree.search(max_size, minimal=minimal, sink=lambda batch: bool(found.extend(batch)))
    expected = all_sets(matrix, of, max_size, minimal)
    assert level.counts == by_size(expected)
    assert closure(map(tuple, found), tree.generators) == set(expected)


@pytest.mark.parametrize(
    ("name", "size"), [("golay:24", 9), ("tanner:155", 12), ("margulis:5", 10)]
)
@pytest.mark.parametrize("of", ["stopping", "codewords"])
def test_engines_threads_and_symmetry_agree_on_a_long_search(name, size, of):
    matrix = shuffled(load(name))
    plain = engine(matrix, of, dense=True).search(size)
    for dense in False, True:
        tree = engine(matrix, of, dense, threads=5)
        assert tree.search(size).counts == plain.counts
        tree.generators = generators_of(matrix)
        assert tree.search(size).counts == plain.counts


def test_threads_change_neither_the_first_set_nor_the_work():
    matrix = load("tanner:155")
    firsts = [
        engine(matrix, "stopping", False, t).search(18, first_only=True).first for t in (1, 2, 7)
    ]
    assert firsts[0] == firsts[1] == firsts[2]
    assert matrix.is_stopping_set(firsts[0])
    assert len({engine(matrix, "stopping", False, t).search(13).work for t in (1, 2, 7)}) == 1


def test_tanner_automorphisms_are_all_there_are():
    matrix = load("cog:7,150,7")
    rows = set(matrix.rows)
    expected = {p for p in permutations(range(7)) if {move(row, p) for row in rows} == rows}
    found = elements(tanner_automorphisms(matrix, Run(Budget())), 5040)
    assert {*found, tuple(range(7))} == expected
    assert len(expected) == 168
