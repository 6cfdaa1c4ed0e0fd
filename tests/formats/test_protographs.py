"""The frames of lifts, in the layouts that people keep them in."""

import warnings

import pytest

from stopset import InputError, InputWarning
from stopset.formats.protographs import load_frame
from tests.formats.samples import loaded

FRAME = [[2, 1, 1, 0], [3, 0, 1, 2]]
TABLE = "2 1 1 0\n3 0 1 2\n"
SPARSE = "2 4\nsparse\n1 1 2\n1 2 1\n1 3 1\n2 1 3\n2 3 1\n2 4 2\n"


@pytest.fixture
def read(tmp_path):
    """The table of edge counts, and the punctured columns."""

    def call(text, prefix=""):
        (tmp_path / "p").write_text(text)
        frame = load_frame(f"{prefix}{tmp_path / 'p'}")
        rows = map(dict, map(zip, frame.rows, frame.parallel))
        return [[row.get(j, 0) for j in range(frame.n)] for row in rows], frame.punctured

    return call


@pytest.mark.parametrize(
    "text",
    [
        f"2 4\ndense\n{TABLE}",
        SPARSE,
        f"2 4\n{TABLE}",
        f"4 2\n{TABLE}",
        f"dense\n{TABLE}",
        f'{{"name": "mine", "base": {FRAME}}}',
        ",0,1,2,3\n0,2,1,1,0\n1,3,0,1,2\n",
        "check v1 v2 v3 v4\n1 2 1 1 0\n2 3 0 1 2\n",
        "2 & 1 & 1 & 0 \\\\ 3 & 0 & 1 & 2",
    ],
)
def test_layouts(read, text):
    with warnings.catch_warnings(action="error"):
        assert read(text) == read(text, "format=protograph:") == (FRAME, ())


def test_the_columns_that_are_not_transmitted_are_punctured(read):
    for text in f"2 4\ndense\n{TABLE}", SPARSE:
        text = text.replace("\n", "\ntransmitted_bits 2 3 4\n", 1)
        assert read(text) == (FRAME, (0,))
        assert read(text, "puncture=none:")[1] == read(text, "transposed:")[1] == ()


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f"4 2\ndense\n{TABLE}", "4 rows of 2"),
        (f"2 4\ntransmitted_bits 0 1\ndense\n{TABLE}", r"line 2: .*1\.\.4"),
        (SPARSE[:-6], "cut short"),
        (SPARSE + "1 1 1\n", "line 9: .*twice"),
        (SPARSE + "0 1 1\n", "line 9: expected a row"),
        (SPARSE * 2, "more than one"),
        ("99999 99999\nsparse\n1 1 1\n", "at most"),
        (f"Matrix over GF(5)\n{TABLE}", r"GF\(5\)"),
        ("%%MatrixMarket matrix coordinate integer general\n1 2 2\n1 1 2\n1 2 1\n", "not binary"),
        (",1,1,2\n2,1,1,2\n", "line 1: a cell is empty"),
        ("2,,2,1\n1,1,,2\n", "line 1: a cell is empty"),
        ("row,col,edges\n0,0,2\n0,1,1\n1,1,2\n", "list of entries"),
    ],
)
def test_bad_files(read, text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


def test_a_first_row_that_counts_up_may_be_labels(read):
    with pytest.warns(InputWarning, match="like labels"):
        assert read(f"0 1 2 3\n{TABLE}")[0] == [[0, 1, 2, 3], *FRAME]


def test_other_commands_point_to_lift():
    with pytest.raises(InputError, match="`stopset lift`"):
        loaded(SPARSE)
