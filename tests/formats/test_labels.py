"""Labels of rows and columns are never read as data, and data never as labels."""

import pytest

from stopset import CheckMatrix, InputError, InputWarning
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
