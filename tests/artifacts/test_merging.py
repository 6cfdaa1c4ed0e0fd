"""A question that maximises keeps the better of each bound too, in whichever order they come."""

import json
from dataclasses import replace

import pytest

import stopset
from stopset import Status


def kept(path, code, *results):
    for result in results:
        stopset.save_solution(path, code, result)
    assert stopset.verify_solution(path).certified
    return json.loads(path.read_text())


@pytest.mark.parametrize("order", [1, -1])
def test_the_best_rows_keep_the_lighter_codeword(tmp_path, order):
    good = stopset.best_rows("hamming:16", 6)
    heavy = tuple(range(16))
    rows_only = replace(good, upper=16, witness=heavy)
    bound_only = replace(good, lower=0, rows=None, counts={}, proof=None)
    stored = kept(tmp_path / "a.json", "hamming:16", *[rows_only, bound_only][::order])
    claim = stored["claim"]
    assert (claim["lower"], claim["upper"], claim["counts"]) == (3, 4, {"3": good.counts[3]})
    assert (len(stored["rows"]), len(stored["witness"])) == (6, 4)


def test_bounds_on_the_best_rows_that_meet_are_not_yet_exact(tmp_path):
    good = stopset.best_rows("golay:23", 11)
    light = replace(good, lower=0, rows=None, counts={}, proof=None)
    stored = kept(tmp_path / "a.json", "golay:23", light, replace(good, upper=None, witness=None))
    assert stored["claim"]["status"] == "bounded"
    best = stopset.best_rows("hamming:8", 6)
    uncounted = replace(
        best, status=Status.BOUNDED, counts={}, upper=None, witness=None, proof=None
    )
    light = replace(best, status=Status.BOUNDED, lower=0, rows=None, counts={}, proof=None)
    claim = kept(tmp_path / "b.json", "hamming:8", uncounted, light)["claim"]
    assert (claim["status"], claim["lower"], claim["upper"]) == ("bounded", 4, 4)


@pytest.mark.parametrize("order", [1, -1])
def test_a_lift_and_a_bound_of_two_runs_are_exact_together(tmp_path, order):
    best = replace(stopset.best_lift("ones:3,4", 13), status=Status.BOUNDED)
    halves = [replace(best, upper=None, witness=None), replace(best, lower=0, shifts=None)]
    claim = kept(tmp_path / "a.json", "ones:3,4", *halves[::order])["claim"]
    assert (claim["status"], claim["lower"], claim["upper"]) == ("exact", 8, 8)


def test_a_search_that_found_no_lift_does_not_refute_that_there_is_none(tmp_path):
    none = stopset.best_lift("ones:3,4", 8, girth=8)
    cut = replace(none, status=Status.BOUNDED, lower=0, upper=10, reason=None)
    assert kept(tmp_path / "a.json", "ones:3,4", none, cut)["claim"]["status"] == "infeasible"
