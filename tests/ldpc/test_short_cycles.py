from collections import Counter
from math import inf

import networkx as nx
import pytest
from hypothesis import given

import stopset
from tests.reference import any_matrices

pytestmark = pytest.mark.kernels


@given(any_matrices())
def test_girth_and_counts_agree_with_networkx(matrix):
    graph = matrix.tanner_graph()
    assert (matrix.girth or inf) == nx.girth(graph)
    longest = 2 * (matrix.girth or 3) - 2
    expected = Counter(map(len, nx.simple_cycles(graph, length_bound=longest)))
    assert +Counter(stopset.short_cycles(matrix, longest).counts) == expected


def test_cycles_of_the_fano_plane():
    assert stopset.short_cycles("cog:7,150,7").counts == {6: 28, 8: 21, 10: 84}


def test_lengths_from_twice_the_girth_are_refused():
    with pytest.raises(stopset.InputError, match="up to length 14"):
        stopset.short_cycles("tanner:155", 16)
