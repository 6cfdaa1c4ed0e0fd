"""Permutations as GAP wraps them."""

import warnings

import pytest

from stopset import InputError, InputWarning
from stopset.formats import permutation_files


def wrapped(cycles):
    lines = [""]
    for cycle in cycles:
        text = "(" + ",".join(f"{point:2}" for point in cycle) + ")"
        lines += [""] * (len(lines[-1]) + len(text) > 78)
        lines[-1] += text
    return "\n".join(lines) + "\n"


def test_a_wrapped_permutation_is_one(tmp_path):
    swaps = wrapped((j, j + 1) for j in range(1, 61, 2))
    triples = wrapped((j, j + 1, j + 2) for j in range(1, 61, 3))
    (tmp_path / "g").write_text(swaps + triples)
    with pytest.warns(InputWarning, match="2 permutations"):
        found = permutation_files.read(tmp_path / "g", 60)
    assert found == [[j ^ 1 for j in range(60)], [j - j % 3 + (j + 1) % 3 for j in range(60)]]


def test_short_lines_and_commas_part_permutations(tmp_path):
    full = wrapped((j, j + 1) for j in range(1, 23, 2)).strip()
    for text in "(1,2)\n(3,4)\n", f"{full},\n(30,31)\n", f"{full}\n(1,31)\n":
        (tmp_path / "g").write_text(text)
        with warnings.catch_warnings(action="error"):
            assert len(permutation_files.read(tmp_path / "g", 60)) == 2


@pytest.mark.parametrize("cycle", ["(1,x,3)", "(1,,3)", "(1,2.0)", "(1 2 l)"])
def test_a_damaged_cycle_is_no_title_or_footer(tmp_path, cycle):
    for text in f"{cycle}\n(1,2)\n", f"(1,2)\n{cycle}\n":
        (tmp_path / "p").write_text(text)
        with pytest.raises(InputError, match="other than points"):
            permutation_files.read(tmp_path / "p", 3)


def test_remarks_are_passed_over(tmp_path):
    for text in "A group (order 2, degree 3)\n(1,2)", '// mine\n{"generators": [[1, 0, 2],]}':
        (tmp_path / "p").write_text(text)
        assert permutation_files.read(tmp_path / "p", 3) == [[1, 0, 2]]
