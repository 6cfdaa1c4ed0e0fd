"""Every format as people have it, damaged or not."""

import csv
import gzip
import io
import struct
import warnings
from contextlib import suppress
from pathlib import Path
from random import Random

import numpy as np
import pytest
import scipy.io
import scipy.sparse
from hypothesis import given, settings
from hypothesis import strategies as st

import stopset
from stopset import CheckMatrix, InputError, InputWarning, load
from stopset.artifacts.problem_files import read_problem
from stopset.codes.check_matrix import row_basis, with_punctured
from stopset.codes.ldpc import lifted
from stopset.formats import detection
from stopset.formats.reading import Reading
from tests.reference import any_matrices, matrices, row_space, spread_out

H = CheckMatrix.from_rows(6, [(0, 3, 4), (1, 2, 5), (2, 4), (3, 5)])
ARRAY = H.to_numpy()
PLACES = np.argwhere(ARRAY)


def lines(rows, between=" ", form="{}", start="", end=""):
    return "".join(start + between.join(map(form.format, row)) + end + "\n" for row in rows)


def read(text, ending="", **options):
    reading = Reading(**options)
    data = text if isinstance(text, bytes) else text.encode()
    return detection.parse(data, ending, reading)[0], reading.doubts


PLAIN = {
    "alist": "6 4\n2 3\n1 1 2 2 2 2\n3 3 2 2\n1\n2\n2 3\n1 4\n1 3\n2 4\n1 4 5\n2 3 6\n3 5\n4 6\n",
    "abridged": "6 4\n2 3\n1 0\n2 0\n2 3\n1 4\n1 3\n2 4\n",
    "qc": "3 2 2\n0 1 0\n-1 0 0\n",
    "punctured": "3 2 2\n\n0 1 0\n-1 0 0\n\n1 1 0\n",
    "dense": lines(ARRAY),
    "sized dense": "4 6\n" + lines(ARRAY),
    "rows": lines(H.rows),
    "sized rows": "6 4\n1 4 5\n2 3 6\n3 5\n4 6\n",
    "pairs": lines(PLACES),
    "sized pairs": "4 6\n" + lines(PLACES + 1),
    "triples": "4 6 10\n" + lines(PLACES + 1, end=" 1"),
}
PRINTED = {
    "run together": lines(ARRAY, ""),
    "in groups": "100 110\n011 001\n001 010\n000 101",
    "numpy": str(ARRAY),
    "numpy repr": repr(ARRAY),
    "numpy floats": repr(ARRAY.astype(float)),
    "numpy booleans": repr(ARRAY.astype(bool)),
    "numpy wrapped": "H = np." + np.array_repr(ARRAY, max_line_width=18),
    "savetxt": lines(ARRAY, form="{:.18e}"),
    "galois": repr(ARRAY).replace("array", "GF").replace("dtype=uint8", "order=2"),
    "python": str(ARRAY.tolist()),
    "python tuples": str(list(map(tuple, ARRAY.tolist()))),
    "shape and bits": "4 6\n" + lines(ARRAY, ""),
    "python rows": str(list(map(list, H.rows))),
    "matlab": "H = [" + lines(ARRAY, end=";").replace("\n", " ") + "];",
    "matlab lines": "H = [\n" + lines(ARRAY, ", ").replace("1, 1, 0\n", "1, ...\n 1, 0\n") + "]",
    "matlab shown": "H =\n\n  4×6 logical array\n\n" + lines(ARRAY, "   "),
    "matlab blocks": "H =\n Columns 1 through 4\n\n"
    + lines(ARRAY[:, :4])
    + "\n Columns 5 and 6:\n"
    + lines(ARRAY[:, 4:]),
    "octave": "# Created by Octave\n# name: H\n# type: matrix\n# rows: 4\n# columns: 6\n"
    + lines(ARRAY),
    "octave sparse": "# name: H\n# nnz: 10\n# rows: 4\n# columns: 6\n"
    + lines(PLACES + 1, end=" 1"),
    "scipy shown": lines(PLACES, ", ", start="  (", end=")\t1"),
    "gap": "H := " + str(ARRAY.tolist()).replace("0", "0*Z(2)").replace("1", "Z(2)^0") + ";",
    "gap shown": lines(ARRAY, start=" ").replace("0", "."),
    "sage": lines(ARRAY, start="[", end="]"),
    "sage blocks": "[1 0 0|1 1 0]\n[0 1 1|0 0 1]\n[-----+-----]\n[0 0 1|0 1 0]\n[0 0 0|1 0 1]",
    "sage call": f"matrix(GF(2), {ARRAY.tolist()})",
    "mathematica": str(ARRAY.tolist()).replace("[", "{").replace("]", "}"),
    "pandas": ",0,1,2,3,4,5\n" + lines(np.c_[range(4), ARRAY], ","),
    "pandas without index": "0,1,2,3,4,5\n" + lines(ARRAY, ","),
    "named columns": "v1,v2,v3,v4,v5,v6\n" + lines(ARRAY, ",", '"{}"'),
    "decimal commas": lines(ARRAY, ";", "{},0"),
    "title with numbers": "Tanner [155, 64, 20] code, 2004\n-----\n" + lines(ARRAY),
    "print-pchk": "Parity check matrix (sparse format):\n\n0: 0 3 4\n1: 1 2 5\n2: 2 4\n3: 3 5\n",
    "libldpc": "nc: 6\nmc: 4\nnnz: 10\npuncture [2]: 4 5 \nshorten [0]: \n" + lines(PLACES),
    "mtx": "%%MatrixMarket matrix coordinate real general\n% a remark\n4 6 10\n"
    + lines(PLACES + 1, end=" 1.0e+00"),
    "mtx array": "%%MatrixMarket matrix array integer general\n4 6\n" + lines(ARRAY.T, "\n"),
}
PCHK = struct.pack("<18i", 0x5080, 4, 6, -1, 1, 4, 5, -2, 2, 3, 6, -3, 3, 5, -4, 4, 6, 0)

SAVED = {
    "clean": str.encode,
    "mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "blank lines": lambda text: ("\n" + text.replace("\n", "\n \n")).encode(),
    "title": lambda text: f"Universit\xe4t, code 7\n{text}".encode("latin-1"),
    "semicolons": lambda text: text.replace(" ", ";").replace("\n", ";;\n").encode(),
    "commas": lambda text: text.replace(" ", ",").encode(),
    "points": lambda text: lines(map(str.split, text.split("\n")), form="{}.0").encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
}


@pytest.mark.parametrize("name", PLAIN)
def test_plain_formats_however_they_are_saved_or_named(tmp_path, name):
    for how, save in SAVED.items():
        for ending in (
            "",
            ".TXT",
            ".ALIST" if name in ("alist", "abridged", "dense", "qc") else ".h",
        ):
            (path := tmp_path / f"h{ending}").write_bytes(save(PLAIN[name]))
            with warnings.catch_warnings(action="error"):
                assert load(path) == H, (how, ending)


@pytest.mark.parametrize("name", PRINTED)
def test_what_programs_print(name):
    assert read(PRINTED[name]) == (H, [])
    assert read(PRINTED[name].replace("\n", "\r\n").encode("utf-16")) == (H, [])


def test_binary_files_of_other_programs(tmp_path):
    np.save(tmp_path / "a.npy", np.asfortranarray(ARRAY.astype(float)))
    np.savez(tmp_path / "b.npz", H=ARRAY.astype(bool), k=2)
    for form in "coo", "csr", "csc", "bsr", "dia":
        scipy.sparse.save_npz(tmp_path / f"{form}.npz", H.to_sparse().asformat(form))
    scipy.io.savemat(tmp_path / "c.mat", {"n": 6, "note": "text", "H": ARRAY})
    scipy.io.savemat(tmp_path / "d.mat", {"H": ARRAY.astype(float)}, format="4")
    scipy.io.mmwrite(tmp_path / "e.mtx", H.to_sparse())
    (tmp_path / "f").write_bytes(PCHK)
    assert {load(path) for path in tmp_path.iterdir()} == {H}
    square = ARRAY.T @ ARRAY % 2
    for data in square, scipy.sparse.coo_array(square):
        scipy.io.mmwrite(tmp_path / "s.mtx", data, symmetry="symmetric")
        assert load(tmp_path / "s.mtx") == CheckMatrix(square)


@pytest.mark.filterwarnings("ignore::stopset.InputWarning")
@settings(max_examples=40)
@given(st.one_of(matrices(), spread_out(matrices()).map(lambda triple: triple[1])))
def test_every_writer_round_trips(tmp_path, matrix):
    dense = [".txt", ".csv", ".CSV.gz"] if matrix.m else []
    for ending in [".alist", ".mtx", ".npz", ".npy", *dense]:
        stopset.save(matrix, tmp_path / f"h{ending}")
        assert load(tmp_path / f"h{ending}") == matrix
    stopset.save(matrix, tmp_path / "h.mat")
    assert CheckMatrix(scipy.io.loadmat(tmp_path / "h.mat")["H"]) == matrix
    assert CheckMatrix(scipy.io.mmread(tmp_path / "h.mtx")) == matrix


@settings(max_examples=4)
@given(matrices())
def test_mat_files_round_trip(tmp_path, matrix):
    stopset.save(matrix, tmp_path / "h.mat")
    assert load(tmp_path / "h.mat") == matrix


@settings(max_examples=300)
@given(st.integers(0, 2**32))
def test_quasi_cyclic_tables_round_trip(tmp_path, seed):
    rng = Random(seed)
    size, columns = rng.choice([2, 2, 3, 4, 10, 11, 65]), rng.randint(1, 5)
    shifts = [[rng.randrange(-1, size) for _ in range(columns)] for _ in range(rng.randint(1, 4))]
    matrix = with_punctured(lifted(shifts, size), range(rng.choice([0, size])))
    stopset.save(matrix, tmp_path / "h.qc")
    assert load(tmp_path / "h.qc") == matrix
    assert load(tmp_path / "h.qc").punctured == matrix.punctured
    assert read(lines(shifts), lift=size, format="qc") == (matrix, [])


@pytest.mark.parametrize(
    ("text", "options", "doubt", "rows"),
    [
        ("1 2 3\n2 3 4 5\n", {}, "--base", ((0, 1, 2), (1, 2, 3, 4))),
        ("1 2 3\n2 3 4 5\n", {"base": 0}, None, ((1, 2, 3), (2, 3, 4, 5))),
        ("1 2 0\n2 3 4\n", {"base": 1}, None, ((0, 1), (1, 2, 3))),
        ("(1,1) 1\n(2,2) 1\n(1,3) 1\n", {}, "--base", ((0, 2), (1,))),
        ("0 1 2\n" * 8 + "0 1", {"format": "rows"}, "cut short", ((0, 1, 2),) * 8 + ((0, 1),)),
        ("5 0\n", {"lift": 2}, "modulo", ((1, 2), (0, 3))),
        ("0 1\n1 2\n", {"format": "rows"}, None, ((0, 1), (1, 2))),
    ],
)
def test_a_guess_names_its_doubt_and_a_flag_settles_it(text, options, doubt, rows):
    matrix, doubts = read(text, **options)
    assert matrix.rows == rows
    assert [doubt in named for named in doubts] == [True] * bool(doubt)


def test_several_matrices_and_generator_matrices(tmp_path):
    generator = H.dual().to_numpy()
    scipy.io.savemat(tmp_path / "a.mat", {"H": ARRAY, "G": generator.T})
    np.savez(tmp_path / "b.npz", G=generator)
    with pytest.raises(InputError, match=r"H, G: .*--variable"):
        load(tmp_path / "a.mat")
    read_back = load(tmp_path / "a.mat", variable="G", generator=True, transpose=True)
    assert row_space(read_back.rows) == row_space(H.rows)
    with pytest.warns(InputWarning, match="--generator"):
        load(tmp_path / "b.npz")


def npy_claiming(shape):
    stream = io.BytesIO()
    np.lib.format.write_array_header_1_0(
        stream, {"descr": "|u1", "fortran_order": False, "shape": shape}
    )
    return stream.getvalue()


def npz_of(**arrays):
    np.savez(stream := io.BytesIO(), **arrays)
    return stream.getvalue()


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (PLAIN["alist"][:-8], "line 12: the file ends"),
        (PLAIN["abridged"][:-8], "line 6: the file ends after 4 of 6"),
        ("5 3 31\n1 2 4 8 16\n5 10 20 9 18\n", "line 3: the file ends after 2 of 3"),
        ("5 1 31\n1 2 4 8 -2\n", "line 2: the shift -2 is below"),
        ("1 2 4 8 16\n5 10 20 9 18\n", "--lift"),
        ("0 1 -1 0\n-1 0 0 1\n", "--lift"),
        ("4 1 900000000\n0 0 0 0\n", "line 1: .*limit"),
        (PLAIN["dense"][:-3], "line 4: this row has 5 entries"),
        (PLAIN["dense"].replace("0 1 1 0 0", "0 2 1 0 0"), "line 2: the matrix is not binary"),
        (PLAIN["dense"].replace("1 0 0", "l 0 0", 1), "line 1: expected a whole number"),
        (PLAIN["dense"].replace("0 1 1 0 0", "0 0.5 1 0 0"), "line 2: expected a whole number"),
        (PRINTED["run together"].replace("100110", "1o0110"), "line 1: expected a whole number"),
        (PRINTED["run together"][:-2], "line 4: this row has 5 entries"),
        ("5 6\n" + PLAIN["dense"], "line 1: the header says 5 by 6"),
        ("#N/A,0,1\n0,1,1\n", "line 1: expected a whole number"),
        ("row,col\nNaN,0\n0,1\n1,1\n1,2\n", "line 2: expected a whole number"),
        ("H = 1 1 0 1\n1 0 1 1\n", "line 1: expected a whole number"),
        ("11O11OO\n1011010\n", "line 1: expected a whole number"),
        ("1 1 0 1 first check\n1 0 1 1\n", "line 1: expected a whole number"),
        ("0 1\n1 2\n2 3\n3 0\n", "--format rows"),
        ("4 4\n1 2\n2 3\n3 4\n1 4\n", "--format sized-rows"),
        ('["1101", "0111"]', "a line of its own"),
        ("1\t\t1\t1\n\t1\t1\t1\n", "a cell is empty"),
        ("H = [1 1 0; 0 1 1]';", "--transpose"),
        ("H = [1 1 0]\nG = [0 1 1]", "one matrix"),
        ("0 1 2 3 4\n0 2 4 1 3\n0 3 1 4 2\n", "--lift"),
        (PRINTED["octave"][:-12], "announces 4 rows"),
        ("1,,1\n,1,1\n1,1,\n", "line 1: a cell is empty"),
        (str(np.eye(40, dtype=int)), "shortened"),
        (PRINTED["numpy"][:-1], "line 4: the file ends before"),
        (PRINTED["matlab"] + "\nG = [1 1; 0 1]", "line 2: .* one matrix"),
        (PRINTED["numpy"] + "\n" + PRINTED["numpy"], "line 5: "),
        (PRINTED["octave"] * 2, "several variables"),
        (PLAIN["sized rows"][:-4], "line 1: the header announces 4 rows"),
        (PLAIN["sized rows"].replace("2 3 6", "2 3 7"), "line 3: the column 7 is outside 1..6"),
        ("1 2 0\n2 3 4\n", "--base"),
        ("0 1\n1 2\n", "--format"),
        (PLAIN["triples"][:-6], "line 10: the file ends after 9 entries"),
        (PLAIN["pairs"] + "3 5\n", "line 11: .* twice"),
        (PRINTED["mtx"].replace("4 6 1.0", "5 6 1.0"), r"line 13: the place \(5, 6\) is outside"),
        (PRINTED["mtx"].replace("4 6 1.0", "4 6 3.0"), "line 13: the matrix is not binary"),
        (PRINTED["mtx"].replace("% a remark", "% Field: GF(3)"), "not binary"),
        (PRINTED["mtx"].replace("4 6 10", "4 6000000000 10"), "line 3: .*limit"),
        (PCHK[:-4], "ends before"),
        (PCHK[:4] + struct.pack("<3i", 2**31 - 1, 6, 0), "limit"),
        (npy_claiming((10**6, 10**6)), "ends within"),
        (npy_claiming((2, 10**12)), "limit"),
        (npz_of(H=np.array([[{}]], object)), "pickled"),
        (npz_of(format="csr", shape=[1, 2], data=[1], indices=[9], indptr=[0, 1]), "damaged"),
        (npz_of(format="coo", shape=[10**11, 2], data=[1], row=[0], col=[0]), "limit"),
        (npz_of(H=ARRAY)[:-30], "damaged"),
        (b"MATLAB 5.0 MAT-file" + bytes(200), "damaged"),
        (b"MATLAB 7.3 MAT-file", "-v7"),
        (bytes(range(256)), "not a text file"),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_bad_files_name_the_line_and_the_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


def base_graph_text():
    places = [*[(i, j) for i in range(42) for j in range(5)][:196], (41, 0)]
    entries = [[i, j, *range(i, i + 8)] for i, j in places]
    return "Row index;Column index;Set index\n;;0;1;2;3;4;5;6;7\n" + lines(entries, ";")


def test_the_lifting_size_picks_the_set_of_a_base_graph():
    matrix, _ = read(base_graph_text(), lift=40)
    assert (matrix.m, matrix.n, len(matrix.punctured)) == (42 * 40, 52 * 40, 80)
    assert matrix.rows[40] == (3, 43, 83, 123, 163)
    with pytest.raises(InputError, match="no lifting size"):
        read(base_graph_text(), lift=17)


def mutated(data, rng):
    data = bytearray(data)
    for _ in range(rng.choice([1, 1, 2, 5])):
        at, length = rng.randrange(len(data) + 1), rng.choice([0, 1, 1, 2, 9, 999])
        junk = [b"", b"", data[rng.randrange(len(data) + 1) :][:12], bytes([rng.randrange(256)])]
        junk += b"0|1|2|7|-1|-3|9999999999999|1e99|nan|.|,|;|:|[|]|\n|\n\n| |#|\xc2\xb2".split(b"|")
        data[at : at + length] = rng.choice(junk)
    return bytes(data)


def test_a_damaged_file_gives_a_matrix_or_one_clear_line():
    rng = Random(1)
    samples = [text.encode() for text in (*PLAIN.values(), *PRINTED.values(), base_graph_text())]
    samples += [PCHK, npz_of(H=ARRAY), npy_claiming((4, 6)) + ARRAY.tobytes()]
    forced = [name for name in detection.FORMATS if name != "mat"]
    refused = 0
    for sample in samples * 150:
        options = rng.choice([{}, {}, {}, {"format": rng.choice(forced)}, {"lift": 2}, {"base": 1}])
        try:
            matrix, _ = read(mutated(sample, rng), rng.choice(["", ".alist", ".qc"]), **options)
            assert all(0 <= j < matrix.n for row in matrix.rows for j in row)
        except InputError as error:
            refused += 1
            assert str(error).count("\n") == 0  # noqa: PT017
    assert 1000 < refused < 150 * len(samples) - 200


@pytest.mark.parametrize(
    "name", ["alist", "abridged", "qc", "sized dense", "sized rows", "triples"]
)
def test_a_file_that_states_its_size_is_never_cut_to_another_matrix(name):
    whole = PLAIN[name].splitlines(keepends=True)
    for kept in range(2, len(whole)):
        with suppress(InputError):
            assert read("".join(whole[:kept]), ".alist" * name.startswith("a"))[0] == H


def test_standard_input_and_options_on_the_command_line(cli, monkeypatch):
    def pipe(data):
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(data)))

    pipe(gzip.compress(b"0 1 0\n-1 0 0\n"))
    assert cli("simulate - --lift 2 --decoder ml --decoder peeling --points 0.5").code == 0
    Path("t.txt").write_text("0 1 0\n-1 0 0\n")
    assert cli("distance t.txt --lift 2 --generator --no-embed -o a.json").code == 0
    assert "dual:lift=2:t.txt" in Path("a.json").read_text()
    assert cli("verify --strict a.json").code == 0
    assert cli("verify a.json --code t.txt --lift 2").code == 1
    pipe(b'code = "t.txt"\nlift = 2\nquestion = "distance"')
    assert cli("solve - -o b.json --json").json["upper"] == stopset.stopping_distance(H).upper
    assert "no meaning" in cli("info b.json --base 0").err
    assert "also uses it" in cli("convert t.txt t.txt --lift 2").err
    assert "shifted identities" in cli("convert hamming:7 h.qc").err
    assert not Path("h.qc").exists()


def test_problem_files_as_people_save_them(tmp_path):
    clean = 'code = "golay:24"\nquestion = "redundancy"\ndistance = 8\n'
    typed = (
        'The Golay code\r\nCode = "golay:24";\r\n\r\nquestion = "redundancy"\r\ndistance = 8.0; # d'
    )
    (tmp_path / "a.toml").write_text(clean)
    (tmp_path / "B.TOML.GZ").write_bytes(gzip.compress(typed.encode("utf-16")))
    assert read_problem(tmp_path / "a.toml") == read_problem(tmp_path / "B.TOML.GZ")
    (tmp_path / "a.toml").write_text("keep_rows true\n" + clean)
    with pytest.raises(InputError, match="line 1"):
        read_problem(tmp_path / "a.toml")


def test_an_array_over_another_field_is_refused():
    binary, ternary = (type("GF", (np.ndarray,), {"order": q, "characteristic": q}) for q in (2, 3))
    assert load(ARRAY.view(binary)) == H
    with pytest.raises(InputError, match=r"GF\(3\)"):
        load(ARRAY.view(ternary))


@given(
    st.one_of(any_matrices(), spread_out(matrices()).map(lambda triple: triple[1])),
    st.integers(0, 99),
)
def test_the_sparse_rank_is_that_of_elimination(instructions, matrix, seed):
    rng = np.random.default_rng(seed)
    wide = CheckMatrix(
        rng.integers(0, 2, (150, 2 * seed + 1)) @ rng.integers(0, 2, (2 * seed + 1, 170)) % 2
    )
    for each in matrix, wide:
        assert each.rank == len(row_basis(each))
        assert not each.m or each.transposed().rank == each.rank


def test_beyond_the_limit_of_elimination_a_search_ends_with_what_it_knows(monkeypatch):
    monkeypatch.setattr("stopset.codes.check_matrix.MAX_ELIMINATED", 100)
    result = stopset.stopping_redundancy("golay:24", 8)
    assert (result.status, result.lower, result.upper) == ("bounded", 12, None)
    with pytest.raises(InputError, match="limited to"):
        load("golay:24", generator=True)


def test_every_real_file_has_its_listed_shape_and_rank(corpus):
    with (corpus / "SOURCES.tsv").open() as table:
        entries = {entry["file"]: entry for entry in csv.DictReader(table, delimiter="\t")}
    for name, cause in (
        ("nonbinary_GF64_160_80.alist", "non-binary"),
        ("lte_qpp_turbo_coeffs.csv", "line"),
    ):
        with pytest.raises(InputError, match=cause):
            load(corpus / entries.pop(name)["file"])
    base_graph = load(corpus / entries.pop("5G_bg1.csv")["file"], lift=384)
    assert (base_graph.m, base_graph.n, base_graph.k) == (46 * 384, 68 * 384, 22 * 384)
    loaded = {}
    for name, entry in entries.items():
        notes = entry["dialect notes"]
        with warnings.catch_warnings(action="error"):
            lift = 16 if "Z=16 only" in notes else None
            loaded[name] = matrix = load(corpus / name, transpose="TRANSPOSED" in notes, lift=lift)
        assert f"{matrix.m}x{matrix.n}" == entry["rows x columns"]
        assert f"rank {matrix.rank};" in f"{notes};"
    for family, count in ("tanner155", 3), ("margulis", 2):
        copies = [matrix for name, matrix in loaded.items() if name.lower().startswith(family)]
        assert (len(copies), len(set(copies))) == (count, 1)
