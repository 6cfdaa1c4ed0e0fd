"""Labels of rows and columns are never read as data, and data never as labels."""

import numpy as np
import pytest
from scipy.io import savemat

from stopset import CheckMatrix, InputError, InputWarning, load, quantum_info
from stopset.codes.ldpc import lifted
from stopset.formats.set_lists import load_sets
from tests.formats.samples import H, loaded

SHIFTS = [[4, -1, 0, 2, 9], [-1, 7, 3, 0, 1], [5, 5, -1, 8, 0]]
LISTS = [[3, 4, 5], [0, 2, 6], [1, 5, 7]]
# The corner, the name of a column, the label of a row, the first number and the separator.
LAYOUTS = [
    ("", "{}", "{}", 0, ","),
    ("", "{}", "{}", 1, "\t"),
    ("", "{}", "{}0", 1, ","),
    ("  ", "{}", "{}", 0, " "),
    ('""', '"V{}"', '"{}"', 1, ","),
    ("row", "{}", "{}", 1, ";"),
    ("Unnamed: 0", "c{}", "{}", 0, ","),
    ("# id", "c{}", "{}", 0, " "),
    ("stage", "c{}", "{}", 1, ","),
    (",", "c{}", ",{}", 0, ","),
    (None, "c{}", "{}", 1, " "),
    (None, "c{}", "r{}", 1, ","),
    (None, "", "Row {}:", 1, " "),
    (None, "", "({})", 1, " "),
    (None, "", "{}.", 0, " "),
    (None, "", "{} |", 1, " "),
]


def plain(rows):
    return "".join(",".join(map(str, row)) + "\n" for row in rows)


def labelled(rows, corner, name, label, first, gap):
    names = [name.format(first + j) for j in range(max(map(len, rows)))]
    lines = [names if corner is None else [corner, *names]]
    lines += [[label.format(i), *map(str, row)] for i, row in enumerate(rows, first)]
    return "My table\n" + "".join(gap.join(line) + "\n" for line in lines)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_labels_are_left_out(layout, tmp_path):
    bits = [[0, 1, 1, 0], [1, 1, 0, 1], [1, 0, 0, 1]]
    entries = [[i, j] for i, row in enumerate(H.rows) for j in row]
    assert loaded(labelled(SHIFTS, *layout), lift=11) == (lifted(SHIFTS, 11), "")
    assert loaded(labelled(bits, *layout)) == (CheckMatrix(bits), "")
    assert loaded(labelled(LISTS, *layout)) == (CheckMatrix.from_rows(8, LISTS), "")
    assert loaded(labelled(entries, *layout)) == (H, "")
    addresses = {"checks": 8, "group_size": 4}
    assert loaded(labelled(LISTS, *layout), **addresses) == loaded(plain(LISTS), **addresses)
    (tmp_path / "sets").write_text(labelled(LISTS, *layout))
    assert load_sets(lifted(SHIFTS, 11), tmp_path / "sets") == sorted(map(tuple, LISTS))


def test_labels_that_could_be_bits():
    for text in "check,a,b,d\n0,1,1,0\n1,0,1,1\n", ",0,1,2\n0,1,1,0\n1,0,1,1\n":
        assert loaded(text) == (CheckMatrix([[1, 1, 0], [0, 1, 1]]), "")
    assert loaded("0 | 1 0\n1 | 1 1\n")[0].n == 3


@pytest.mark.parametrize(
    "title", ["", "row lists of H", "name,mine", "c0,c1,c2,c3", "i,j,k,l", "\tMy code", "Table 1"]
)
def test_data_may_count_up(title):
    systematic = [[0, 3, 4, 6], [1, 3, 5, 6], [2, 4, 5, 6]]
    assert loaded(f"{title}\n{plain(systematic)}") == (CheckMatrix.from_rows(7, systematic), "")
    array = [[i * j % 7 for j in range(4)] for i in (1, 2, 3)]
    for table in array, [[0, 1, 2, 3], [0, 4, 6, 1]], [row[1:] for row in array]:
        text = f"{title}\n{plain(table)}" if len(table[0]) == 4 else plain(table)
        assert loaded(text, lift=7) == (lifted(table, 7), "")


@pytest.mark.parametrize("title", ["name,mine", ",Title", "Parity, check"])
def test_a_title_of_two_cells_is_no_heading(title):
    assert loaded(f"{title}\n0,0\n1,1\n", lift=3) == (lifted([[0, 0], [1, 1]], 3), "")


def test_a_short_first_check_is_no_heading():
    assert loaded("   0   1   2\n   1   3   4   5\n   2   4   5   6\n")[0].m == 3


@pytest.mark.parametrize(
    ("rows", "options", "name"),
    [
        ([range(5), *SHIFTS], {"lift": 11}, "qc"),
        ([[i, *row] for i, row in enumerate(SHIFTS, 1)], {"lift": 11}, "qc"),
        ([[i, j, (i + 3 * j) % 11] for i in range(2) for j in range(4)], {"lift": 11}, "qc"),
        ([[0, 3, 5], [1, 4, 6], [2, 0, 3]], {}, "rows"),
        ([[i, 9, 10 + i] for i in range(5)], {"checks": 16, "group_size": 4}, "dvb"),
        ([[0, 1], [1, 1], [1, 2], [1, 4], [2, 1], [2, 3]], {}, "coordinates"),
    ],
)
def test_numbers_alone_give_a_doubt(rows, options, name):
    matrix, said = loaded(plain(rows), **options)
    assert f"--format {name}" in said
    assert loaded(plain(rows), format=name, **options) == (matrix, "")


def test_a_heading_of_entries():
    triples = "0,0,1\n0,2,1\n1,1,1\n1,2,1\n"
    assert loaded("row,col,value\n" + triples) == (CheckMatrix([[1, 0, 1], [0, 1, 1]]), "")
    assert "--transpose" in loaded("column,row,value\n" + triples)[1]
    for heading, options in ("i,j,value", {"lift": 5}), ("Row;Column;Shift", {}):
        with pytest.raises(InputError, match="list of entries"):
            loaded(f"{heading}\n{triples}2,0,4\n", **options)


def test_labels_that_do_not_count_are_refused():
    with pytest.raises(InputError, match=r"line 1: .*remove that column"):
        loaded("row,left,middle,right\n4,0,1,2\n2,3,5,6\n", lift=7)


def test_other_columns_that_are_no_data_are_refused():
    with pytest.raises(InputError, match="'index' holds labels"):
        loaded("b1,b2,index\n4,0,1\n2,3,2\n", lift=7)
    with pytest.raises(InputError, match="column of words"):
        loaded("4,0,1,first\n2,3,2,second\n", lift=7)
    with pytest.raises(InputError, match="line 3: a cell is empty"):
        loaded("row,col,value\n0,0,1\n,2,1\n1,1,1\n")


def test_sets_after_their_numbers(tmp_path):
    (tmp_path / "sets").write_text("1 3 4\n2 0 5\n3 1 2\n")
    with pytest.warns(InputWarning, match="its own number"):
        assert load_sets(H, tmp_path / "sets") == [(0, 5), (1, 2), (3, 4)]


@pytest.mark.parametrize(
    "heading",
    [
        "# index 0 1 2 3",
        "check/bit c1 c2 c3 c4",
        "#\tx1\tx2\tx3\tx4",
        "% bits: x1 x2 x3 x4",
        "# Stacked H1 H2 H3",
    ],
)
def test_a_heading_that_names_the_data_takes_no_column_away(heading):
    assert loaded(f"{heading}\n0 1 1 0\n1 0 1 1\n") == (
        CheckMatrix([[0, 1, 1, 0], [1, 0, 1, 1]]),
        "",
    )


def test_a_comment_takes_nothing_from_lists(tmp_path):
    (tmp_path / "sets").write_text("# set, columns\n0 3 4\n1 2 5\n")
    assert load_sets(H, tmp_path / "sets") == [(0, 3, 4), (1, 2, 5)]


def test_labels_under_a_heading_of_words_and_spaces():
    text = "row s1 s2 p1 p2 p3\n" + "".join(f"{i} {plain([row])}" for i, row in enumerate(SHIFTS))
    assert loaded(text.replace(",", " "), lift=11) == (lifted(SHIFTS, 11), "")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("bit 0: 0 1\nbit 1: 1 2\nbit 2: 0 2\n", "names a column"),
        ("row,b1,b2,b3\n1,1,1,\n2,0,1,\n", "'b3' is empty"),
        (",Unnamed: 0,b1,b2\n0,0,1,1\n1,1,0,1\n", "holds labels"),
        ("set,size,columns\n1,2,3 4\n2,3,0 1 5\n", "no part of the lists"),
    ],
)
def test_labels_that_cannot_be_left_out_are_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        loaded(text)


def test_an_array_in_a_frame_of_labels_gets_a_warning(tmp_path):
    np.save(tmp_path / "h.npy", [[np.nan, 1, 2, 3], [1, 4, 0, -1], [2, 5, -1, 2]])
    with pytest.warns(InputWarning, match="look like labels"):
        load(tmp_path / "h.npy", lift=7)


@pytest.mark.parametrize(
    "text",
    [
        "4 & -1 & 0 &\n5 & 3 & -1 &\n",
        "% \\begin{array}{cc}\n\\begin{bmatrix}\n4&-1&0\\\\\n5&3&-1\n\\end{bmatrix}\n",
        "\\begin{array}{c}\\begin{bmatrix}\n4&-1&0\\\\\n5&3&-1\n\\end{bmatrix}\\end{array}\n",
    ],
)
def test_the_frame_of_a_latex_table_changes_no_row(text):
    assert loaded(text, lift=7) == (lifted([[4, -1, 0], [5, 3, -1]], 7), "")


@pytest.mark.parametrize(
    "comment",
    [
        "z_logical",
        "logicalZ",
        "logical(Z)",
        "logical qubit 1",
        r"\bar{Z}",
        "Z-bar",
        "observables",
        "encoded Z",
    ],
)
def test_a_comment_that_labels_logical_operators_gets_a_warning(tmp_path, comment):
    (tmp_path / "code").write_text(f"XXXX\nZZZZ\n# {comment}\nZZII\n")
    with pytest.warns(InputWarning, match="every row is read as a stabilizer"):
        quantum_info(tmp_path / "code")


def test_a_mat_file_gives_no_matrix_that_was_not_meant(tmp_path):
    savemat(tmp_path / "two.mat", {"H": np.ones((1, 5)), "options": {"w": np.eye(2)}})
    with pytest.raises(InputError, match="choose one with --variable"):
        load(tmp_path / "two.mat")
    cells = np.empty((1, 2), object)
    cells[0, :] = np.array([3]), np.array([1, 2])
    savemat(tmp_path / "cells.mat", {"B": cells, "Z": 7})
    assert load(tmp_path / "cells.mat", lift=7).rows[0] == (3, 8, 9)
    cells[0, 1] = np.array([1, -1, 2])
    savemat(tmp_path / "rows.mat", {"B": cells})
    with pytest.raises(InputError, match="its own cell"):
        load(tmp_path / "rows.mat", lift=7)
