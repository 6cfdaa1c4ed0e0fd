import pytest

import stopset
from stopset import CheckMatrix
from tests.reference import all_sets, row_space, shuffled


@pytest.mark.parametrize(
    "name", ["bch:15,7", "bch:15,5", "simplex:7", "hamming:8", "qr:17", "cyclic:9,1+x^3+x^6"]
)
def test_cogs_match_brute_force(name):
    matrix = stopset.load(name)
    n, length = matrix.n, matrix.n - (name == "hamming:8")
    dual = row_space(matrix.rows)
    lightest = {w for w in dual if len(w) == min(len(word) for word in dual if word)}
    result, seen = stopset.rank_cogs(matrix, 5), []
    for cog in result.cogs:
        shifts = [
            [(j + s) % length if j < length else j for j in cog.columns] for s in range(length)
        ]
        seen += set(map(frozenset, shifts))
        assert sum(cog.intersections.values()) == length - 1
        for order, needed in cog.rows.items():
            tried = (CheckMatrix.from_rows(n, shifts[:m]) for m in range(1, length + 1))
            good = (
                h.m
                for h in tried
                if h.rank == matrix.rank and not (order > 1 and all_sets(h, max_size=order - 1))
            )
            assert needed == next(good, None)
    assert (result.status, result.words, len(seen)) == ("exact", len(lightest), len(lightest))
    assert set(seen) == lightest


def test_the_printed_cog_names_its_matrix():
    best = stopset.rank_cogs("bch:31,16").cogs[0]
    assert best.rows[7] == 21
    assert stopset.stopping_distance(f"cog:31,{best.octal},21").lower == 7


def test_a_code_that_is_not_cyclic_is_refused():
    with pytest.raises(stopset.InputError, match="cyclic"):
        stopset.rank_cogs(shuffled(stopset.load("golay:23")))
