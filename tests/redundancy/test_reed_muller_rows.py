from random import Random

import pytest

import stopset
from stopset import Budget, CheckMatrix
from stopset.codes.check_matrix import have_same_code
from stopset.redundancy.reed_muller_rows import ReedMuller, recognise
from stopset.runtime.run import Run
from tests.reference import shuffled


def recognised(matrix, time_limit=None):
    return recognise(matrix, Run(Budget(threads=1, time_limit=time_limit)))


def disguised(matrix, seed=0):
    """The same code on shuffled columns, with other rows, of which one is zero and one repeated."""
    rng, rows = Random(seed), list(map(set, matrix.rows))
    for i in range(1, len(rows)):
        rows[i] ^= rng.choice(rows[:i])
    return shuffled(CheckMatrix.from_rows(matrix.n, [*rows, [], rows[0]]), seed)


@pytest.mark.parametrize(
    ("r", "m"), [(r, m) for m in range(1, 9) for r in range(m)] + [(2, 9), (4, 9), (3, 10), (4, 10)]
)
def test_a_code_is_known_in_any_form_and_gets_its_own_checks(r, m):
    matrix = disguised(stopset.load(f"rm:{r},{m}"))
    found = recognised(matrix)
    rows = found.rows()
    assert (found.r, found.m, found.count) == (r, m, len(set(rows)))
    assert have_same_code(matrix, CheckMatrix.from_rows(matrix.n, rows))


@pytest.mark.parametrize(("r", "m"), [(r, m) for m in range(1, 6) for r in range(m)] + [(3, 6)])
def test_the_stopping_distance_is_the_minimum_distance(r, m):
    code = ReedMuller(r, m, tuple(range(2**m)))
    result = stopset.stopping_distance(
        CheckMatrix.from_rows(2**m, code.rows()), budget=Budget(threads=1)
    )
    assert result.lower == result.upper == code.distance


def test_codes_under_other_names():
    assert recognised(stopset.load("hamming:32")).count == 9
    found = recognised(stopset.load("bch:31,16").extended())
    assert (found.r, found.m) == (2, 5)


@pytest.mark.parametrize("name", ["golay:24", "hamming:31", "qr:32", "qr:128", "rm:3,3"])
def test_other_codes_are_not_taken_for_one(name):
    assert recognised(stopset.load(name)) is None


@pytest.mark.parametrize(("r", "m"), [(1, 5), (2, 5), (3, 5), (2, 6), (3, 7), (4, 7)])
def test_one_wrong_row_is_noticed(r, m):
    *rows, last = stopset.load(f"rm:{r},{m}").rows
    matrix = CheckMatrix.from_rows(2**m, [*rows, set(last) ^ {0, 1}])
    assert recognised(matrix) is recognised(shuffled(matrix)) is None


def test_the_clock_ends_the_search():
    matrix, run = shuffled(stopset.load("rm:5,11")), Run(Budget(threads=1, time_limit=0.1))
    assert recognise(matrix, run) is None
    assert run.seconds < 3
    assert recognised(stopset.load("rm:1,3"), 0) is None


def test_too_many_rows_are_counted_but_not_built():
    code = ReedMuller(8, 18, tuple(range(2**18)))
    assert code.count > 2**20
    with pytest.raises(stopset.InputError, match="more than the limit"):
        code.rows()
