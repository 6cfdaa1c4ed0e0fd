"""Tables of shifts as people write them."""

from io import BytesIO
from random import Random

import numpy as np
import pytest
import scipy.io
import scipy.sparse

from stopset import CheckMatrix, InputError, load, save
from stopset.codes.ldpc import lifted
from tests.formats.samples import H, loaded

SHIFTS = [[-1, 2, 6, 0, -1], [3, -1, 1, 5, 4]]
LIFTED = lifted(SHIFTS, 7)
TABLE = "-1 2 6 0 -1\n3 -1 1 5 4\n"


def summed(table, size):
    eye = np.eye(size, dtype=int)
    blocks = [[sum((np.roll(eye, s, 1) for s in cell), 0 * eye) for cell in row] for row in table]
    return CheckMatrix(np.block(blocks) % 2)


@pytest.mark.parametrize(
    "zero", ["-", "--", "---", "\u2013", "\u2014", "\u20131", "\u2212", "NaN", "nan", "."]
)
def test_zero_blocks(zero):
    table = TABLE.replace("-1", zero)
    for text in table, table.replace(" ", ","), f"P = [{table}];", f"My - code\n-----\n{table}":
        assert loaded(text, lift=7) == (LIFTED, "")
    assert loaded("5 2 7\n" + table) == (LIFTED, "")
    assert loaded(f"{zero} {zero}\n1 {zero}\n", lift=3)[0] == lifted([[-1, -1], [1, -1]], 3)
    if zero != ".":
        with pytest.raises(InputError, match="--lift"):
            loaded(table)


@pytest.mark.parametrize(
    ("text", "options", "doubt"),
    [
        ("7 2 5\n" + TABLE, {}, "--lift 7"),
        ("7 5 2\n" + TABLE, {}, "--lift 7"),
        ("7\n" + TABLE, {}, "--lift 7"),
        ("# Z = 7\n" + TABLE, {}, "--lift 7"),
        ("# Z = 96\n" + TABLE, {"lift": 7}, "states the size 96"),
        ("7 2 5\n" + TABLE, {"lift": 7}, None),
        ("2 5\n" + TABLE, {"lift": 7}, None),
        ("5 2 7\n" + TABLE + "\ngirth 8\nthe code is [35, 21]\n", {}, None),
        ("5 2 7\n" + TABLE + "n = 35 k = 21 d = 4\n6-cycles: none\n", {}, None),
        (TABLE.replace(" ", " & "), {"lift": 7}, None),
        (TABLE + "found after 12 tries\n", {"lift": 7}, None),
        ("5 2 7\n" + TABLE.replace("6", "13"), {}, "modulo"),
        (TABLE.replace(" ", " & ").replace("\n", " \\\\\n"), {"lift": 7}, None),
    ],
)
def test_headers_and_footers(text, options, doubt):
    for ending in ".qc", ".txt":
        matrix, said = loaded(text, ending, **options)
        assert matrix == LIFTED
        assert doubt in said if doubt else not said


@pytest.mark.parametrize("form", ["{}&{}", "{}+{}", "{} & {}", "{} + {}", "({},{})"])
def test_sums_of_circulants(form):
    table = f"{form.format(0, 2)} 1\n-1 {form.format(3, 1)}\n"
    expected = summed([[(0, 2), (1,)], [(), (1, 3)]], 4)
    assert loaded(table, lift=4) == loaded("2 2 4\n" + table) == (expected, "")


def test_shifts_that_meet_cancel():
    assert loaded("2 1 4\n1&5 0\n")[0] == lifted([[-1, 0]], 4)


@pytest.mark.filterwarnings("ignore:.*sums of circulants")
def test_sums_round_trip(tmp_path):
    rng = Random(0)
    for _ in range(200):
        size, columns = rng.randint(2, 7), rng.randint(1, 4)
        table = [
            [rng.sample(range(size), rng.randint(0, 2)) for _ in range(columns)]
            for _ in range(rng.randint(1, 3))
        ]
        save(summed(table, size), tmp_path / "h.qc")
        assert load(tmp_path / "h.qc") == summed(table, size)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("2 1 4\n1&1 0\n", "twice"),
        ("5 5 2\n1 0 1 0 -1\n0 1 1 -1 0\n", "after 2 of 5"),
        ("5 2 7\n" + TABLE + "another one\n" + TABLE, "line 4"),
        ("2 4 4\n1 1\n1 2\n2 1\n2 4\n", "--format coordinates"),
        ("1 3 5\n2 4 6\n", "--format rows"),
        ("0 3 4\n1 2 -1\n", "--format rows"),
    ],
)
def test_unclear_tables_are_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        loaded(text)


def test_a_damaged_last_row_is_no_footer():
    for row in "l 2 3 4 5", "1 2 x":
        with pytest.raises(InputError, match="line 3"):
            loaded(f"{TABLE}{row}\n", lift=7)


def written(write, *args, **options):
    write(stream := BytesIO(), *args, **options)
    return stream.getvalue()


def test_tables_in_binary_files():
    table = np.array(SHIFTS)
    for data in (
        written(np.save, table),
        written(np.savez, P=np.where(table < 0, np.nan, table)),
        written(scipy.io.savemat, {"P": table, "Z": 7}),
    ):
        assert loaded(data, lift=7) == (LIFTED, "")
        with pytest.raises(InputError, match="needs --lift"):
            loaded(data)
    assert "modulo" in loaded(written(scipy.io.savemat, {"P": table}), lift=3)[1]
    assert "all 0 or 1" in loaded(written(np.save, H.to_numpy()), lift=3)[1]
    for data in written(np.save, table / 2), written(scipy.sparse.save_npz, H.to_sparse()):
        with pytest.raises(InputError, match=r"whole number|dense"):
            loaded(data, lift=7)


def test_version_4_of_mat_needs_no_ending():
    assert loaded(written(scipy.io.savemat, {"H": H.to_numpy()}, format="4"), ".dat") == (H, "")


def test_cells_that_are_empty_or_hold_several_shifts():
    with pytest.raises(InputError, match="a cell is empty"):
        loaded("1\t\t0\t2\n\t3\t1\t0\n", lift=5)
    with pytest.raises(InputError, match="1&3"):
        loaded("1 0,2 3\n1,4 0 1\n", lift=5)
    assert "one sum" in loaded("1&2&0\n3&2&1\n", lift=5)[1]


@pytest.mark.parametrize("marker", [255, 999, 9999, 65535, 2**31 - 1, 2**32 - 1, 2**64 - 1])
def test_a_value_far_beyond_the_size_is_a_zero_block(marker):
    table = [[marker if shift < 0 else shift for shift in row] for row in SHIFTS]
    array = np.array(table, np.min_scalar_type(marker))
    for data, options in (
        (TABLE.replace("-1", str(marker)), {"lift": 7}),
        (TABLE.replace("-1", f"{marker:.18e}"), {"lift": 7}),
        ("5 2 7\n" + TABLE.replace("-1", str(marker)), {}),
        (f'{{"Z": 7, "shifts": {table}}}', {}),
        (written(np.save, array), {"lift": 7}),
        (written(np.savez, P=array), {"lift": 7}),
        (written(scipy.io.savemat, {"P": array}), {"lift": 7}),
    ):
        matrix, said = loaded(data, **options)
        assert (matrix, "is read as a zero block" in said) == (LIFTED, True)


def test_a_large_value_among_large_shifts_is_a_shift():
    assert loaded("255 3\n", lift=256) == (lifted([[255, 3]], 256), "")
    for row, size in ([255, 190], 16), ([255, 3], 200), ([1000, 3], 7):
        matrix, said = loaded(f"{row[0]} {row[1]}\n", lift=size)
        assert matrix == lifted([[shift % size for shift in row]], size)
        assert f"write -1 if {row[0]} means a zero block" in said


def test_minus_one_in_accounting_style():
    for text in TABLE.replace("-1", "(1)"), TABLE.replace(" ", ",").replace("-1", '"(1.00)"'):
        matrix, said = loaded(text, lift=7)
        assert (matrix, "a zero block" in said) == (LIFTED, True)
    matrix, said = loaded("(0,2) (1) 3\n", lift=4)
    assert (matrix, "the shift 1" in said) == (summed([[(0, 2), (1,), (3,)]], 4), True)
    assert loaded(f"Equation (1)\n{TABLE}", lift=7) == (LIFTED, "")


def test_lists_in_json_beside_a_size_may_be_shifts():
    assert "--lift 5" in loaded('{"Z": 5, "H": [[0, 1, 3], [2, 4, 1]]}')[1]


def test_a_latex_table_on_one_line_and_with_labels():
    rows = [row.replace(" ", "&") for row in TABLE.splitlines()]
    assert loaded("\\\\".join(rows), lift=7) == (LIFTED, "")
    text = f"& 1 & 2 & 3 & 4 & 5 \\\\ \\hline\n1 & {rows[0]} \\\\\n2 & {rows[1]} \\\\\n"
    assert loaded(text, lift=7) == (LIFTED, "")
