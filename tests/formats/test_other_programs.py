"""What other programs write and print."""

import json

import numpy as np
import pytest

from stopset import CheckMatrix, InputError, save
from stopset.codes.ldpc import lifted
from tests.formats.samples import DENSE, NESTED, H, loaded

PADDED = "1 4 5 \n2 3 6 \n3 5 0 \n4 6 0 \n"
WIDER = PADDED.replace("\n", "0\n")


@pytest.mark.parametrize(
    "text",
    [
        "6\n4\n3\n" + PADDED,
        "6\n4\n" + PADDED.replace(" 0", ""),
        "6 4 4\n" + WIDER,
        "6\n2\n4\n2\n3\n1 2 1 2 1 2\n2 1 0 0 0 0\n" + PADDED + "5 6\n",
    ],
)
def test_the_forms_of_peg(text):
    assert loaded(text, ".dat") == (H, "")
    with pytest.raises(InputError):
        loaded(text.replace("4 6 0", "4 7 0").replace("4 6 \n", "4 7 \n"), format="peg")


@pytest.mark.parametrize("text", ["6 4 3\n" + PADDED, "6 4 4 0\n" + WIDER, "6 4 0 0\n" + WIDER])
def test_a_header_of_peg_that_looks_like_a_row(text):
    matrix, said = loaded(text)
    assert matrix == H
    assert "--format peg" in said
    assert loaded(text, format="peg") == (H, "")


@pytest.mark.parametrize("head", ["6\n5\n4\n", "6 5 4 0\n", "6 3 4 0\n"])
def test_a_file_of_peg_has_the_rows_that_it_announces(head):
    with pytest.raises(InputError, match="rows, and 4 follow"):
        loaded(head + WIDER)


def test_the_information_positions_of_aff3ct(tmp_path):
    save(H, tmp_path / "g.alist")
    text = (tmp_path / "g.alist").read_text() + "# Positions of the information bits\n4\n0 1 2 3\n"
    matrix, said = loaded(text)
    assert matrix == H
    assert "--generator" in said
    assert loaded(text, generator=True) == (H.dual(), "")
    with pytest.raises(InputError, match="more entries"):
        loaded(text[:-3], ".alist")


BRACES = NESTED.replace("[", "{").replace("]", "}").replace("}, ", "},\n")
FLAT = ", ".join(DENSE.split())


@pytest.mark.parametrize(
    "text",
    [
        f"int H[4][6] = {BRACES};",
        f"/* 1 0 1\n * a code */\n#define M 4\nstatic const uint8_t h_2[M][N] =\n{BRACES};\n#endif",
        f"unsigned H[][6] = {BRACES.replace('1', '1u')};",
        f"int[][] H = new int[][] {BRACES};",
        f"const std::vector<std::vector<int>> H{BRACES};",
        f"char H[4][6] = {{{FLAT}}};",
        f"char H[4 * 6] = {{\n{FLAT},\n}};",
        f"H := Matrix(GF(2), 4, 6, [{FLAT}]);",
        f"H := KMatrixSpace(GF(2), 4, 6) ! [{FLAT}];",
        f"H = matrix(GF(2), 4, 6, {NESTED})",
    ],
)
def test_source_code(text):
    assert loaded(text) == (H, "")


WIDE = CheckMatrix.from_rows(7, H.rows)
ENTRIES = [(i, j) for i, row in enumerate(H.rows) for j in row]
FROM_0 = "".join(f"  ({i}, {j})\t1\n" for i, j in ENTRIES)
FROM_1 = "".join(f"  ({i + 1}, {j + 1}) -> 1\n" for i, j in ENTRIES)
PRINTOUTS = [
    "<COOrdinate sparse matrix of dtype 'uint8'\n\twith 10 stored elements and shape (4, 7)>\n"
    "  Coords\tValues\n" + FROM_0,
    "<4x7 sparse matrix of type '<class 'numpy.int64'>'\n"
    "\twith 10 stored elements in Compressed Sparse Row format>\n" + FROM_0,
    "H =\n\nCompressed Column Sparse (rows = 4, cols = 7, nnz = 10 [36%])\n\n" + FROM_1,
    "H =\n  4×7 sparse double matrix (10 nonzeros)\n" + FROM_1.replace("->", ""),
]


@pytest.mark.parametrize("text", PRINTOUTS)
def test_a_sparse_printout_has_the_shape_and_count_that_it_states(text):
    assert loaded(text) == (WIDE, "")
    with pytest.raises(InputError, match="announces 10"):
        loaded(text[: text.rindex("(")])
    with pytest.raises(InputError, match="shortened"):
        loaded(text.replace("  (2, ", "  :\t:\n  (2, "))


def octave(name, kind, array):
    m, n = np.shape(array)
    cells = "".join(f" {cell}\n" for cell in np.transpose(array).flat)
    return f"# name: {name}\n# type: {kind}\n# ndims: 2\n {m} {n}\n{cells}\n\n"


def test_text_files_of_octave():
    start = "# Created by Octave\n# name: n\n# type: scalar\n6\n\n\n"
    for kind in "bool matrix", "int32 matrix":
        text = start + octave("v", kind, [[1, 1]]) + octave("H", kind, H.to_numpy())
        assert loaded(text, ".mat") == (H, "")
    text += octave("P", "int8 matrix", [[0, 1, 0], [-1, 0, 0]])
    text += "# name: S\n# type: sparse matrix\n# nnz: 10\n# rows: 4\n# columns: 7\n"
    text += "".join(f"{i + 1} {j + 1} 1\n" for i, j in ENTRIES)
    assert loaded(text, variable="P", lift=2) == (H, "")
    assert loaded(text, variable="S") == (WIDE, "")
    with pytest.raises(InputError, match=r"H, P, S: .*--variable"):
        loaded(text)


ROWS = list(map(list, H.rows))


@pytest.mark.parametrize(
    ("document", "options", "matrix"),
    [
        ({"name": "mine", "H": json.loads(NESTED)}, {}, H),
        ({"code": {"H": DENSE.replace(" ", "").split()}}, {}, H),
        ({"n": 7, "checks": ROWS}, {}, WIDE),
        ({"shape": [4, 7], "entries": ENTRIES}, {"format": "coordinates"}, WIDE),
        ({"Z": 3, "shifts": [[0, None], [1, 2]]}, {}, lifted([[0, -1], [1, 2]], 3)),
        ({"a": {"X": ROWS, "Z": [[0]]}}, {"variable": "a.X"}, H),
        ({"generator_matrix": json.loads(NESTED)}, {"generator": True}, H.dual()),
    ],
)
def test_json(document, options, matrix):
    assert loaded(json.dumps(document, indent=1), **options) == (matrix, "")


def test_json_states_a_role():
    assert loaded(f'{{"generator": {NESTED}}}')[0] == H.dual()
    assert "--generator" in loaded(f'{{"G": {NESTED}}}')[1]
    assert "quantum distance" in loaded(f'{{"stabilizers": {NESTED}}}')[1]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f"int H[5][6] = {BRACES};", "5 rows of 6 are declared"),
        (f"int H[4][7] = {BRACES};", "4 rows of 7 are declared"),
        (f"int H[5][6] = {{{FLAT}}};", "24 entries"),
        (f"int H[24] = {{{FLAT}}};", "flat array"),
        (f"int H[4][6] = {BRACES};\nint G[4][6] = {BRACES};", "line 5"),
        (octave("H", "bool matrix", H.to_numpy())[:-6], "do not fill"),
        ("# name: H\n# type: diagonal matrix\n# rows: 2\n# columns: 2\n1\n1\n", "diagonal"),
        (PRINTOUTS[1].replace(FROM_0, ""), "not printed"),
        (f'{{"H": {NESTED}, "G": {NESTED}}}', "--variable"),
        (f'{{"H": {NESTED}, "n": 7}}', "states a 4 × 7"),
        (f'{{"H": {NESTED}, "q": 3}}', "GF.3"),
        (f'{{"H": {NESTED}, "field": "GF(4)"}}', "GF.4"),
        (f'{{"H": {NESTED}', "not JSON"),
        ('{"H": [[1, 0], [1]]}', "row 2"),
        ('{"H": [[1, 0, 1, 1], [1, 2, 0, 1]]}', "not binary"),
        ('{"H": 1}', "no list of rows"),
    ],
    ids=range(16),
)
def test_what_breaks_its_own_statement_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        loaded(text)


LATEX = [row.replace(" ", " & ") for row in DENSE.splitlines()]


@pytest.mark.parametrize(
    "text",
    [
        "H = \\begin{pmatrix}\n" + " \\\\\n".join(LATEX) + "\n\\end{pmatrix}",
        "$H = \\left[\\begin{array}{ccc|ccc}" + "\\\\".join(LATEX) + "\\end{array}\\right]$",
        "\\\\ \\hline\n".join(row.replace("& ", "&\n", 1) for row in LATEX),
        "4×6 SparseMatrixCSC{Int64, Int64} with 10 stored entries:\n" + DENSE.replace("0", "⋅"),
    ],
)
def test_latex_and_julia(text):
    assert loaded(text) == (H, "")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1 & & 1 \\\\\n & 1 & 1 \\\\\n", "a cell is empty"),
        ("\\begin{matrix}1 & 0\\end{matrix}\n" * 2, "more than one"),
        ("1 & \\cdots & 1 \\\\\n0 & \\cdots & 1 \\\\\n", "line 1"),
        (f"HX =\n{DENSE}HZ =\n{DENSE}", "line 6: a second matrix"),
    ],
)
def test_what_is_not_one_whole_matrix(text, cause):
    with pytest.raises(InputError, match=cause):
        loaded(text)
