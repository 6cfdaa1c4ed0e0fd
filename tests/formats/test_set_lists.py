"""Lists of traps with labels."""

import warnings

import pytest

from stopset import CheckMatrix, InputError, InputWarning
from stopset.formats.set_lists import load_sets

# Columns 1, 2, 4 have one odd check, and columns 2, 3, 5 have three.
MATRIX = CheckMatrix.from_rows(8, [(1, 2), (2, 4), (1, 3, 4), (4, 6, 7), (0, 6)])


def read(tmp_path, text):
    (tmp_path / "t").write_text(text)
    return load_sets(MATRIX, tmp_path / "t")


@pytest.mark.parametrize(
    "text",
    [
        "1 2 4",
        "(3, 1) 1 2 4",
        "TS (3,1): [1, 2, 4]",
        "[3,1] {1, 2, 4}",
        "3 1: 1 2 4",
        "7: 1 2 4",
        "1 2 4 (3,1)",
        "(3,1)\n1 2 4\n4 2 1",
        "Traps of the (8,3) code\n1 2 4",
        "(3,1) trapping sets:\n(1, 2, 4)",
        "# 1-based\n(3,1) 2 3 5",
        "# counting from 1\n2 3 5",
    ],
)
def test_a_label_is_no_column(tmp_path, text):
    with warnings.catch_warnings(action="error"):
        assert read(tmp_path, text) == [(1, 2, 4)]


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("(3,1) 2 3 5", "only then"),
        ("(3,7) 1 2 4", "1-based"),
        ("3 1 1 2 4", "its size and"),
        ("3 1 2 4", "its size,"),
    ],
)
def test_a_guess_warns(tmp_path, text, doubt):
    with pytest.warns(InputWarning, match=doubt):
        assert read(tmp_path, text) == [(1, 2, 4)]


def test_pairs_in_brackets_are_sets(tmp_path):
    for text in (
        "(1, 2)\n(3, 4, 5)",
        "[(1, 2), (3, 4, 5)]",
        "[[1, 2],\n [3, 4, 5]]",
        "[1, 2] [3, 4, 5]",
    ):
        assert read(tmp_path, text) == [(1, 2), (3, 4, 5)]


def test_a_label_must_count_its_columns(tmp_path):
    with pytest.raises(InputError, match="line 2: the label says 4"):
        read(tmp_path, "(3,1) 1 2 4\n(4,1) 1 2 4")
