import networkx as nx
import numpy as np
import pytest
import scipy.sparse
from hypothesis import given
from igraph import Graph

import stopset
from stopset import CheckMatrix, InputError, load
from tests.reference import matrices, row_space


@pytest.mark.parametrize(
    ("name", "n", "k", "d"),
    [
        ("hamming:7", 7, 4, 3),
        ("hamming:16", 16, 11, 4),
        ("hamming:127", 127, 120, 3),
        ("simplex:15", 15, 4, 8),
        ("golay:23", 23, 12, 7),
        ("golay:24", 24, 12, 8),
        ("dual:golay:23", 23, 11, 8),
        ("extended:bch:15,7", 16, 7, 6),
        ("bch:21,12", 21, 12, 5),
        ("bch:31,16", 31, 16, 7),
        ("bch:64,45", 64, 45, 8),
        ("bch:127,113", 127, 113, 5),
        ("qr:17", 17, 9, 5),
        ("qr:41", 41, 21, 9),
        ("qr:48", 48, 24, 12),
        ("qr:79", 79, 40, 15),
        ("rm:0,3", 8, 1, 8),
        ("rm:2,5", 32, 16, 8),
        ("rm:3,3", 8, 8, 1),
        ("rm:3,7", 128, 64, 16),
        ("singer:21", 21, 11, 6),
        ("singer:73", 73, 45, 10),
        ("cyclic:7,1+x+x^3", 7, 4, 3),
        ("cyclic:23,5343", 23, 12, 7),
        ("cog:23,21213500,16", 23, 12, 7),
        ("tanner:155", 155, 64, 20),
    ],
)
def test_parameters_of_the_families(name, n, k, d):
    matrix = load(name)
    result = stopset.minimum_distance(matrix)
    assert (matrix.n, matrix.k, result.status, result.upper) == (n, k, "exact", d)


def test_simplex_is_the_dual_of_hamming():
    assert row_space(load("simplex:15").rows) == row_space(load("dual:hamming:15").rows)


def test_an_octal_cog_is_padded_on_the_left():
    assert load("cog:23,21213500").rows[0] == (0, 4, 6, 10, 12, 13, 14, 16)


@pytest.mark.parametrize(
    ("name", "cog"),
    [
        ("golay:23", "21213500"),
        ("bch:31,16", "14140500022"),
        ("hamming:63", "414247507113354653740"),
        ("bch:127,113", "1764030654454075045476516160204265242440056"),
    ],
)
def test_published_cogs_check_the_named_codes(name, cog):
    matrix = load(name)
    both = CheckMatrix.from_rows(matrix.n, matrix.rows + load(f"cog:{matrix.n},{cog}").rows)
    assert both.rank == matrix.rank


@pytest.mark.parametrize(
    ("name", "file"),
    [("tanner:155", "tanner155_lpdec_short.alist"), ("margulis:11", "Margulis2640.1320.3.alist")],
)
def test_ldpc_families_are_the_public_matrices(corpus, name, file):
    ours, theirs = (
        Graph.from_networkx(load(code).tanner_graph()) for code in (name, corpus / file)
    )
    assert ours.isomorphic_bliss(theirs)


@given(matrices())
def test_conversions_round_trip(matrix):
    for other in matrix.to_numpy(), matrix.to_sparse(), matrix.tanner_graph():
        assert CheckMatrix(other) == matrix
    assert CheckMatrix(matrix.to_numpy().astype(float)) == matrix
    if matrix.m:
        assert CheckMatrix(nx.bipartite.from_biadjacency_matrix(matrix.to_sparse())) == matrix


def test_stored_zeros_of_a_sparse_matrix_are_no_ones():
    assert CheckMatrix(scipy.sparse.coo_array(([1, 0], ([0, 0], [0, 1])))).rows == ((0,),)


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        ([[0, 2]], "not binary"),
        ([[0, np.nan]], "not binary"),
        ([[0, 1], [1]], "differ in length"),
        ([0, 1], "two dimensions"),
        ([["0", "1"]], "numbers 0 and 1"),
        (np.zeros((2, 0)), "at least one column"),
        (scipy.sparse.coo_array(([1, 1], ([0, 0], [0, 0]))), "not binary"),
        (nx.path_graph(3), "bipartite"),
        ("golya:24", "did you mean 'golay'"),
        ("golay:25", "23 or 24"),
        ("golay", "like golay:24"),
        ("hamming:9", "2\\^m - 1"),
        ("hamming:0", "length"),
        ("hamming:2", "2\\^m - 1"),
        ("bch:31,17", "try .*16"),
        ("bch:1,1", "length"),
        ("qr:11", "modulo 8"),
        ("rm:20,40", "limit"),
        ("rm:1,20", "limit"),
        ("rm:4,3", "at most m"),
        ("margulis:4", "prime"),
        ("margulis:9973", "limit"),
        ("cyclic:7,1+x^2", "does not divide"),
        ("cyclic:7,0", "does not divide"),
        ("cyclic:7,y", "no polynomial"),
        ("cog:23,8", "not octal"),
        ("cog:23,2121350", "8 digits"),
        ("cog:23,21213500,5", "from 11 to 23 rows"),
        ("nothing.alist", "cannot read"),
    ],
)
def test_bad_codes_are_refused_with_the_cause(code, cause):
    with pytest.raises(InputError, match=cause):
        load(code)


@pytest.mark.parametrize("rows", [[[0, 0]], [[3]], [[-1]], [[0.5]], [1]])
def test_bad_rows_are_refused(rows):
    with pytest.raises(InputError):
        CheckMatrix.from_rows(3, rows)


def test_a_polynomial_in_each_base():
    for digits in "0x13", "0b10011", "0o23", "23":
        assert load(f"cyclic:15,{digits}") == load("cyclic:15,1+x+x^4")
    with pytest.raises(InputError, match="write 0b10011"):
        load("cyclic:15,10011")
    with pytest.warns(stopset.InputWarning, match="read as octal"):
        assert load("cyclic:9,111") == load("cyclic:9,1+x^3+x^6")


def test_code_objects_of_other_packages():
    checks = [[1, 1, 0], [0, 1, 1]]
    for module, name, key in (
        ("galois._codes", "_LinearCode", "H"),
        ("qldpc", "ClassicalCode", "matrix"),
    ):
        base = type(name, (), {"__module__": module})
        assert load(type("Repetition", (base,), {key: checks})()) == CheckMatrix(checks)
    with pytest.raises(InputError, match="type Other is no matrix"):
        load(type("Other", (), {"matrix": checks})())
