import pickle
import re
import sys

import pytest

from stopset import InputError, quantum_distance
from stopset.formats.quantum_codes import load_quantum

stim = pytest.importorskip("stim")

MODEL = """# a comment
error(0.1) D0 L0
error(0) D0
repeat 2 {
    error(0.25) D0 D2 ^ D2 D1
    shift_detectors 1
}
error(0.1) D0 L1 L1
"""
CIRCUIT = """R 0 1
TICK
X_ERROR(0.1) 0
TICK
CX 0 1
M(0.25) 0
M 1
DETECTOR rec[-1] rec[-2]
OBSERVABLE_INCLUDE(0) rec[-1]
"""


@pytest.fixture
def read(tmp_path):
    def call(text, name="code"):
        (tmp_path / name).write_bytes(text.encode())
        return load_quantum(tmp_path / name)

    return call


def test_a_model_has_a_column_for_each_error_that_can_happen(read):
    code = read(MODEL)
    assert (code.of, code.n) == ("faults", 4)
    assert code.detectors == [(0, 1), (1, 2), (2, 3), ()]
    assert code.observables == [(0,), ()]
    assert code.name_faults([2, 0]) == ["error(0.25) D1 D3 ^ D3 D2", "error(0.1) D0 L0"]
    assert code == load_quantum(stim.DetectorErrorModel(MODEL))
    assert code == read("\ufeff" + MODEL.replace("\n", "\r\n"))


def test_the_faults_of_a_circuit_have_places(read):
    code = pickle.loads(pickle.dumps(read(CIRCUIT)))
    assert code == load_quantum(stim.Circuit(CIRCUIT))
    assert code.name_faults([0, 1]) == [
        "error(0.25) D0: measurement 0 flipped, by M after 2 ticks",
        "error(0.1) L0: X on qubit 0, by X_ERROR after 1 tick",
    ]


def test_every_fault_of_a_memory_with_loops_has_a_place():
    circuit = stim.Circuit.generated(
        "surface_code:rotated_memory_z", distance=3, rounds=12, after_clifford_depolarization=0.01
    )
    code = load_quantum(circuit)
    assert code.n == circuit.detector_error_model().num_errors
    assert len(code.detectors) == circuit.num_detectors
    assert all(" on qubit " in line for line in code.name_faults(range(code.n)))


@pytest.mark.parametrize("noise", ["PAULI_CHANNEL_1(0.1,0.2,0.3) 0", "HERALDED_ERASE(0.1) 0"])
def test_disjoint_errors(read, noise):
    code = read(f"{noise}\nM 0\nOBSERVABLE_INCLUDE(0) rec[-1]")
    assert noise.partition("(")[0] in code.name_faults([0])[0]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("M 0\nOBSERVABLE_INCLUDE(0) rec[-1]", "no noise"),
        ("X_ERROR(0.1) 0\nM 0\nDETECTOR rec[-1]", "no observable"),
        ("H 0\n" + CIRCUIT.partition("\n")[2], "non-deterministic"),
        (CIRCUIT + "FOO 1", "Stim cannot read this circuit: Gate not found"),
        ("OBSERVABLE_INCLUDE(0) rec[-1]", "Stim cannot"),
        ("error(0.1) D0", "no observable"),
        ("error(0) L0", "no error"),
        ("error(2) L0", "Stim cannot read this error model"),
        ("error(0.1) D999999999999 L0", "more than the limit"),
        ("repeat 4294967296 {\n" * 2 + "error(0.1) L0\n}\n}", "more than the limit"),
        ("error(0.1) L0\nrepeat 999999999999 {\nshift_detectors 0\n}", "more than the limit"),
        ("REPEAT 999999999999 {\n" + CIRCUIT + "}", "more than the limit"),
        ("REPEAT 1 {\n" * 2000 + CIRCUIT + "}\n" * 2000, "nested"),
    ],
    ids=lambda value: value[:20],
)
def test_bad_input_gets_one_line(read, text, cause):
    with pytest.raises(InputError, match=cause) as caught:
        read(text)
    assert "\n" not in str(caught.value)


def test_the_ending_chooses_the_complaint(read):
    with pytest.raises(InputError, match="the circuit has no observable"):
        read("H 0\nM 0", "a.stim")


def test_pauli_strings():
    strings = [stim.PauliString("-XXXX"), stim.PauliString("Z0*Z1")]
    assert load_quantum(strings) == load_quantum(["XXXX", "ZZII"])
    with pytest.raises(InputError, match="string 0"):
        load_quantum([stim.PauliString("iXX")])


def test_without_stim_the_extra_is_named(read, monkeypatch):
    monkeypatch.setitem(sys.modules, "stim", None)
    with pytest.raises(InputError, match="needs the extra 'quantum'"):
        read(MODEL)


def test_a_circuit_in_lower_case(read):
    text = "X_ERROR(0.1) 0 1\nM 0 1\nDETECTOR rec[-1] rec[-2]\nOBSERVABLE_INCLUDE(0) rec[-1]\n"
    assert read(text.lower()) == read(text)


@pytest.mark.parametrize("noise", ["HERALDED_ERASE(0.1) 3", "M(0.1) 3", "MPP(0.1) Z3*Z4"])
def test_a_fault_without_a_pauli_has_a_description(read, noise):
    code = read(f"{noise}\nOBSERVABLE_INCLUDE(0) rec[-1]")
    assert re.search(r"L0: \w.*, by [A-Z]", code.name_faults([0])[0])


def test_a_stim_that_gets_heralded_noise_wrong_is_refused(monkeypatch):
    circuit = stim.Circuit("X_ERROR(0.1) 0\nM 0\nOBSERVABLE_INCLUDE(0) rec[-1]")
    monkeypatch.setattr(stim, "__version__", "1.13.0")
    with pytest.raises(InputError, match=r"stim>=1\.14"):
        load_quantum(circuit)


def test_the_error_of_a_heralded_channel_counts():
    """Its X spreads to the other qubit unseen. Without it, both measurements would have to fail."""
    lines = ["HERALDED_PAULI_CHANNEL_1(0, 0.01, 0, 0) 0", "CX 0 1", "M(0.01) 0 1"]
    lines += ["DETECTOR rec[-1] rec[-2]", "OBSERVABLE_INCLUDE(0) rec[-2]"]
    circuit = stim.Circuit("\n".join(lines))
    assert quantum_distance(circuit).upper == 1
