import pytest
from hypothesis import given
from hypothesis import strategies as st

import stopset
from stopset import CheckMatrix, InputError, stopping_redundancy
from tests.reference import all_sets, matrices, row_space


@given(matrices(max_n=8, max_m=6), st.integers(1, 6), st.sampled_from(["row-sums", "generic-set"]))
def test_recipes_reach_every_distance_up_to_the_minimum(matrix, distance, name):
    result = stopping_redundancy(matrix, distance, construction=name)
    if distance > 1 and all_sets(matrix, "codewords", distance - 1):
        assert result.status == "infeasible"
        return
    assert row_space(result.rows) == row_space(matrix.rows)
    assert all(len(s) >= distance for s in all_sets(CheckMatrix.from_rows(matrix.n, result.rows)))


@given(matrices(max_n=8, max_m=6), st.integers(1, 6))
def test_a_generic_set_is_stuck_only_on_codewords(matrix, size):
    rows = stopping_redundancy(matrix, correctable=size, construction="generic-set").rows
    stuck = all_sets(CheckMatrix.from_rows(matrix.n, rows), max_size=size, minimal=True)
    assert stuck == all_sets(matrix, "codewords", size, minimal=True)


@pytest.mark.parametrize("name", ["bch:15,7", "bch:31,21", "bch:63,51"])
def test_generalised_ht_is_certified(tmp_path, name):
    result = stopping_redundancy(name, 5, construction="generalised-ht")
    stopset.save_solution(tmp_path / "a.json", name, result)
    assert stopset.verify_solution(tmp_path / "a.json").certified


@pytest.mark.parametrize(
    ("code", "options", "cause"),
    [
        ("golay:23", {"construction": "generalised-ht"}, "double-error-correcting"),
        ("bch:31,16", {"construction": "generalised-ht"}, "double-error-correcting"),
        ("golay:23", {"construction": "row-sums", "keep_rows": True}, "neither keeps"),
        ("bch:7,1", {"construction": "generalised-ht"}, "5 at most"),
        ("golay:23", {"construction": "magic"}, "one of row-sums"),
        ("tanner:155", {"construction": "row-sums"}, "limit"),
    ],
)
def test_a_recipe_that_does_not_apply_is_refused(code, options, cause):
    with pytest.raises(InputError, match=cause):
        stopping_redundancy(code, 7, **options)
