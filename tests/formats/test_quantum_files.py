import gzip
import io
import json
import sys
import warnings
from pathlib import Path

import numpy as np
import pytest
from scipy.io import savemat
from scipy.sparse import csr_array

from stopset import CheckMatrix, InputError, InputWarning, load
from stopset.codes.quantum import QuantumCode
from stopset.formats.quantum_codes import load_quantum

ROWS = [(0, 3, 6, 7), (1, 4, 7, 8), (0, 2, 8, 9), (1, 3, 5, 9)]
FIVE = QuantumCode(CheckMatrix.from_rows(10, ROWS))
PAULIS = "XZZXI\nIXZZX\nXIXZZ\nZXIXZ\n"
BARRED = (
    "[1 0 0 1 0|0 1 1 0 0]\n[0 1 0 0 1|0 0 1 1 0]\n[1 0 1 0 0|0 0 0 1 1]\n[0 1 0 1 0|1 0 0 0 1]\n"
)
GRASSL = f"""Construction of a [[5,1,3]] quantum code:
[1]:  [[5, 1, 3]] quantum code over GF(2^2)
     Construction from a stored generator matrix

    stabilizer matrix:

{BARRED}
last modified: 2006-04-03
"""
PLAIN = BARRED.replace("|", " ")
COMPLEX = "%%MatrixMarket matrix coordinate complex general\n% Field: GF(2)\n4 5 16\n" + "".join(
    f"{i} {j} {int(letter == 'X')} {-int(letter == 'Z')}\n"
    for i, line in enumerate(PAULIS.split(), 1)
    for j, letter in enumerate(line, 1)
    if letter != "I"
)
SMALL = QuantumCode.css(4, [(0, 1, 2, 3)], [(0, 1), (2, 3)])
HX, HZ = [[1, 1, 1, 1]], [[1, 1, 0, 0], [0, 0, 1, 1]]


def collected(**changes):
    checks = {"X": [[0, 1, 2, 3]], "Z": [[0, 1], [2, 3]]}
    claims = {"code_type": "CSS", "k": 9, "distance": {"d": 7, "X": {"witness": [99]}}}
    return json.dumps({"n": 4, "checks": checks, **claims, **changes})


def solution(of="stabilizers", **code):
    claim = {"question": "quantum-distance", "of": of}
    return json.dumps({"format": 1, "code": code or {"n": 10, "checks": ROWS}, "claim": claim})


@pytest.fixture
def read(tmp_path, monkeypatch):
    """The code of a file's content, and all its warnings as one text."""
    monkeypatch.chdir(tmp_path)

    def call(content, prefix=""):
        Path("code").write_bytes(content if isinstance(content, bytes) else content.encode())
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            code = load_quantum(f"{prefix}code")
        return code, "\n".join(str(warning.message) for warning in caught)

    return call


@pytest.mark.parametrize(
    "content",
    [
        PAULIS,
        PAULIS.lower(),
        "The [[5,1,3]] code\n# four generators\n+XZZX_\n-_XZZX  # second\n\n+X_XZZ\n- ZX_XZ",
        "q0,q1,q2,q3,q4\n" + "\n".join(",".join(line) for line in PAULIS.split()),
        "".join(f"g{i} = {' ⊗ '.join(line)}\n" for i, line in enumerate(PAULIS.split())),
        "".join(f"M{i} {' '.join(line)}\n" for i, line in enumerate(PAULIS.split())),
        f"stabilizers = {PAULIS.split()}",
        " ".join(PAULIS.split()),
        json.dumps(PAULIS.split(), indent=1),
        json.dumps({"name": "five", "stabilizers": PAULIS.split()}),
        "X0*Z1*Z2*X3\nX1 Z2 Z3 X4\n-X0X2Z3Z4\nZ_0 X_1 X_3 Z_4",
        PAULIS.replace("\n", "\r\n").encode("utf-8-sig"),
        PAULIS.encode("utf-16"),
        gzip.compress(PAULIS.encode()),
        BARRED,
        GRASSL,
        BARRED.replace(" ", "").replace("[", "").replace("]", ""),
        "S = [" + BARRED.replace("\n", ", ") + "]",
        f"# Generator matrix [X|Z]\n{PLAIN}",
        COMPLEX,
        solution(),
    ],
)
def test_the_five_qubit_code(read, content):
    assert read(content) == (FIVE, "")


@pytest.mark.parametrize(
    ("content", "note"),
    [
        (PLAIN, "read as a matrix [X|Z] on 5 qubits; a CSS code takes two matrices, HX HZ"),
        (BARRED + "[---------|---------]\n[11111|00000]\n[00000|11111]", "are logical operators"),
        (PAULIS + "-----\nXXXXX\nZZZZZ", "are logical operators"),
        (PAULIS.replace("\nXI", "\n-----\nXI"), "read as stabilizers too"),
        ("[[5,2,2]] code\n" + BARRED, "states [[5,2]], but its stabilizers give [[5,1]]"),
        ("X1 Z2 Z3 X4\nX2 Z3 Z4 X5\nX1 X3 Z4 Z5\nZ1 X2 X4 Z5", "counting from 1"),
        ("# interleaved\n1001011000\n0010010110\n1000100101\n0110001001", "X0 Z0 X1 Z1"),
    ],
)
def test_a_guess_gets_a_note(read, content, note):
    code, said = read(content)
    assert code == FIVE
    assert note in said


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (PAULIS + "ZIIII", "stabilizers 0 and 4 do not commute"),
        (PAULIS + "-----\nZIIII", "stabilizers 0 and 4 do not commute"),
        (PAULIS + "XZZ", "line 5: this operator has 3 letters, the first 5"),
        (PAULIS + "XZAXI", "line 5: expected the letters"),
        ("XZAXI\n" + PAULIS, "line 1: expected the letters"),
        ("XZZXI (g1)\n" + PAULIS, "line 1: expected the letters"),
        ("X Z Z X I  weight 4\n" + PAULIS, "line 1: expected the letters"),
        ("xzzxi = first\n" + PAULIS, "line 1: expected the letters"),
        ('{"n": 6, "stabilizers": ["X0 X1", "Z0 Z1"]}', "states n = 6"),
        ("+iXZZXI\n" + PAULIS, "line 1: expected the letters"),
        (PAULIS + "Z_L = ZZZZZ", "line 5: list only the stabilizers"),
        (PAULIS + "X0 X1", "line 5: write all operators in full"),
        ("X,X,,\n,,X,X", "line 2: a cell is empty"),
        ("X,,X\nZ,Z,", "line 1: a cell is empty"),
        ("x0 x1\nZ0 Z1", "line 1: expected the letters"),
        ("X0 Z0", "names a qubit twice"),
        ("X0 X999999999", "more than the limit"),
        (BARRED + "[1 0 0 1 0|0 1", "line 5: expected 5 bits on each side"),
        (BARRED + "[1 0", "line 5: expected bits"),
        ("[1 2 0 1 0|0 1 1 0 0]\n" + BARRED, "line 1: expected bits"),
        (GRASSL + GRASSL, "keep one matrix"),
        (GRASSL.replace("2^2", "3^2"), "not on qubits"),
        (COMPLEX.replace("GF(2)", "GF(5)"), "not binary"),
        (COMPLEX[:-9], "ends after 15 entries"),
        ("110\n011", "even number of columns, not 3; a CSS code takes"),
        ("1001011000\n0010010110\n1000100101\n0110001001", "if X and Z alternate"),
        ("% Field: GF(2)\n11110000\n00001111", "settles the order of the columns"),
        (collected(checks={"X": [[], [0, 1]], "Z": [[0, 1], [2], [1]]}), "X check 1 and Z check 2"),
        (collected(n=3), "checks.X: row 0 has a column outside 0..2"),
        (collected(n="4"), "n must be a whole number"),
        (collected(checks={"X": [[0, 1.5]], "Z": []}), "lists of whole numbers"),
        (collected(checks={"X": [[0, 1]]}), "just X and Z"),
        (collected()[:-5], "not JSON"),
        (json.dumps({"hx": HX}), "hx is only one half"),
        (solution(n=10, sha256="0"), "only a fingerprint"),
        (solution(n=2, checks=[[0], [1]]), "do not commute"),
        (solution("faults", n=3, checks=[[0, 1]]), "no observable"),
        (solution("sets"), "lacks"),
        ("", "empty"),
    ],
)
def test_bad_files(read, content, cause):
    with pytest.raises(InputError, match=f"^code: .*{cause}"):
        read(content)


def test_letters_in_groups_and_y(read):
    assert read("YYI IZ\nZZI II")[0].matrix.rows == ((0, 1, 5, 6, 9), (5, 6))
    assert "one stabilizer" in read("XXX XXX\nZZI III")[1]
    assert "no operator names qubit 1" in read("X0 X2\nZ0 Z2")[1]


def test_only_n_and_the_checks_of_the_collection_count(read):
    assert read(collected()) == (SMALL, "")
    assert read(collected(n=4.0).replace("3]", "3.0]")) == (SMALL, "")
    assert read(collected(checks={"X": [], "Z": [[0, 1]]}))[0].matrix.rows == ((4, 5),)


def test_both_matrices_in_one_file(read):
    np.savez(npz := io.BytesIO(), Hz=HZ, Hx=HX, lx=HZ)
    savemat(mat := io.BytesIO(), {"HX": HX, "HZ": HZ, "n": 4})
    for content in (npz.getvalue(), mat.getvalue(), json.dumps({"h_x": HX, "h_z": HZ})):
        assert read(content) == (SMALL, "")


def test_two_matrices(read):
    read(collected())
    Path("x").write_text("# X stabilizers of a CSS code\n1\n1\n1\n1\n")
    with warnings.catch_warnings(action="error"):
        assert load_quantum("transposed:x", csr_array(HZ)) == SMALL
        assert load_quantum(HX, "variable=checks.Z:format=rows:code") == SMALL
    assert load_quantum(np.zeros((0, 4)), CheckMatrix(HZ)).checks("X") == []
    assert load_quantum(SMALL) is SMALL


@pytest.mark.parametrize(
    ("hx", "hz", "cause"),
    [
        ("hamming:7", "hamming:15", "HX has 7 columns and HZ has 15"),
        (HZ, [[1, 1, 0, 0], [0, 0, 1, 0]], "X check 1 and Z check 1 do not commute"),
        ("toric:3", "toric:3", "give it alone"),
        (["XX", "ZA"], None, "string 1: expected the letters"),
        (["XX", "ZI"], None, "stabilizers 0 and 1"),
    ],
)
def test_bad_arguments(hx, hz, cause):
    with pytest.raises(InputError, match=cause):
        load_quantum(hx, hz)


def test_python_objects():
    for code in (PAULIS.split(), np.array(PAULIS.split())):
        assert load_quantum(code) == FIVE
    for code in (FIVE.matrix, FIVE.matrix.to_numpy()):
        with pytest.warns(InputWarning, match="on 5 qubits; a CSS code takes two"):
            assert load_quantum(code) == FIVE


def test_a_code_of_qldpc():
    kind = type("QuditCode", (), {"__module__": "qldpc.codes", "is_subsystem_code": False})
    (code := kind()).matrix = FIVE.matrix.to_numpy()
    with warnings.catch_warnings(action="error"):
        assert load_quantum(code) == FIVE
    with pytest.raises(InputError, match="quantum_distance"):
        load(code)
    code.is_subsystem_code = True
    with pytest.raises(InputError, match="subsystem"):
        load_quantum(code)


def test_standard_input_is_read_once(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(PLAIN.encode())))
    with pytest.warns(InputWarning, match="standard input: it is read as"):
        assert load_quantum("-") == FIVE


def test_reading_options_are_for_matrices(read):
    with pytest.raises(InputError, match="dual has no meaning for a list of Pauli operators"):
        read(PAULIS, "dual:")


def test_the_faults_of_a_solution_are_named_by_what_they_flip(read):
    code, _ = read(solution("faults", n=4, checks=[[0, 1], [1, 2], [0, 3]]))
    assert code.name_faults([0, 1]) == ["error D0 L0", "error D0 D1"]


@pytest.mark.parametrize(
    "content",
    [
        PAULIS,
        GRASSL,
        COMPLEX,
        collected(),
        solution(),
        json.dumps({"hx": HX, "hz": HZ}),
        "1 1 1 1\n2 2 2 2\n3 3 3 3\n",
        "2 1\n1 2\n1 1\n2\n1\n1\n1 2\n2 2\n2\n2\n",
        "error(0.1) D0 L0\n",
        "X_ERROR(0.1) 0\nM 0\nOBSERVABLE_INCLUDE(0) rec[-1]\n",
    ],
)
def test_classical_commands_point_to_the_quantum_one(cli, content):
    Path("code").write_text(content)
    outcome = cli("distance code")
    assert outcome.code == 2
    assert outcome.err.count("\n") == 1
    assert "`stopset quantum distance`" in outcome.err


def test_a_stabilizer_matrix_is_still_read_as_a_classical_one(tmp_path):
    (tmp_path / "s").write_text("[[5,1,3]] quantum code\n" + BARRED)
    with pytest.warns(InputWarning, match="`stopset quantum distance`"):
        assert load(tmp_path / "s") == FIVE.matrix


@pytest.fixture
def collection(corpus):
    if not (folder := corpus.with_name("quantum")).is_dir():
        pytest.skip("there is no folder quantum beside STOPSET_CORPUS")
    return folder


def test_real_codes_have_the_parameters_of_their_names(collection):
    for path in collection.glob("*-*-*.json"):
        code = load_quantum(path)
        assert path.name.startswith(f"{code.n}-{code.n - code.matrix.rank}-")
    code = load_quantum(collection / "HX_72_8_8.mtx", collection / "HZ_72_8_8.mtx")
    assert (code.n, code.matrix.rank) == (72, 64)


def test_names_give_the_codes_of_the_collection(collection):
    import igraph

    def tanner_graph(code):
        n, rows = code.n, code.matrix.rows
        graph = igraph.Graph([(j % n, n + i) for i, row in enumerate(rows) for j in row])
        return graph, [0] * n + [1 + (row[0] >= n) for row in rows]

    assert load_quantum(collection / "144-12-12.json") == load_quantum("bb:12,6,x3+y+y2,y3+x+x2")
    first, colors = tanner_graph(load_quantum(collection / "360-12-24.json"))
    second, others = tanner_graph(load_quantum("bb:6,30,1+x+x^-1y^3,1+y+x^3y^-1,6"))
    assert first.isomorphic_bliss(second, color1=colors, color2=others)


GF4 = "1 2 2 1 0\n0 1 2 2 1\n1 0 1 2 2\n2 1 0 1 2\n"
# The stabilizers XYI and ZXX. The lists are not sorted, and the values follow their order.
VALUED = "3 2\n2 3\n2 2 1\n2 3\n1 2\n2 1\n2 0\n2 1 0\n1 2 3\n3 1 0\n2 1 1\n1 2\n1 3\n1 0\n"


def test_stabilizers_over_gf4(read):
    indexed = ",0,1,2,3,4\n" + "".join(f"{i},{row}\n" for i, row in enumerate(GF4.splitlines()))
    for content in GF4, GF4.replace(" ", ""), f"Over GF(4)\n{GF4}", indexed.replace(" ", ","):
        code, said = read(content)
        assert (code, "1 for X, 2 for Z and 3 for Y" in said) == (FIVE, True)
    assert read(VALUED) == (load_quantum(["XYI", "ZXX"]), "")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (GF4 + "3 0 0 0 0\n", r"over GF\(4\), stabilizers 0 and 4 do not commute"),
        (f"Matrix over GF(3)\n{GF4}", r"GF\(3\)"),
        (VALUED.replace("1 3\n1 0", "1 2\n1 0"), "line 10: these values disagree"),
        (VALUED.replace("3 1 0\n", "5 1 0\n").replace("1 3\n1 0", "1 5\n1 0"), "not 5"),
        (VALUED.replace("2 1 1\n", "2 1\n"), "line 11: expected 3 values"),
        (VALUED[:-4], "more entries"),
    ],
)
def test_bad_files_over_gf4(read, content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)


@pytest.mark.parametrize(
    ("rows", "logical"),
    [(PAULIS, "ZZZZZ"), (BARRED, "[00000|11111]"), (f"# [X|Z]\n{PLAIN}", "[0 0 0 0 0 1 1 1 1 1]")],
)
def test_a_comment_that_announces_logical_operators(read, rows, logical):
    for content in (
        f"{rows}# Logical operators:\n{logical}\n",
        f"{rows}{logical}  # Z_L\n",
        f"// logicals\n{logical}\n// stabilizers\n{rows}",
    ):
        assert "every row is read as a stabilizer" in read(content)[1]
    assert read(f"# one logical qubit\n{rows}# logical Z: {logical}\n") == (FIVE, "")
