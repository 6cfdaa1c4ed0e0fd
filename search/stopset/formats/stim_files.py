"""Stim's circuits and detector error models, as a matrix of faults. Stim itself reads them."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from stopset.codes.check_matrix import CheckMatrix
from stopset.codes.limits import MAX_ONES, require_size
from stopset.codes.quantum import QuantumCode
from stopset.errors import InputError, require_extra
from stopset.formats.fault_names import FaultNames, faults_of, flipped

_TAG = r"(\[[^\]\n]*\])?"
_MODEL = re.compile(
    rf"^[ \t]*(error{_TAG}\([^)\n]*\)|detector{_TAG}(\(.*\))?|logical_observable{_TAG})"
    r"[ \t]+[DL][0-9]",
    re.MULTILINE | re.IGNORECASE,
)
_CIRCUIT = re.compile(
    rf"^[ \t]*((DETECTOR|OBSERVABLE_INCLUDE){_TAG}(\(.*\))?[ \t]+rec\["
    rf"|(QUBIT_COORDS|DEPOLARIZE[12]|[XYZ]_ERROR|PAULI_CHANNEL_[12]){_TAG}\("
    r"|(?-i:TICK)[ \t]*$|(CX|CZ|CNOT)[ \t]+[0-9]+[ \t]+[0-9]|MPP[ \t]+[XYZ][0-9])",
    re.MULTILINE | re.IGNORECASE,
)
_START = 1_000_000  # characters that are looked at
_MAX_DEPTH = 100  # of repeat blocks; Stim's parser recurses


def is_model(text: str) -> bool:
    return bool(_MODEL.search(text, 0, _START))


def is_circuit(text: str) -> bool:
    return bool(_CIRCUIT.search(text, 0, _START))


def stim_type(thing: object) -> str | None:
    """The name of the class of Stim that it belongs to, without importing Stim."""
    classes = (kind for kind in type(thing).__mro__ if kind.__module__.split(".")[0] == "stim")
    return next((kind.__name__ for kind in classes), None)


@contextmanager
def _as_bad_input(job: str) -> Iterator[None]:
    try:
        yield
    except (ValueError, IndexError, RuntimeError) as error:
        cause = "".join(filter(str.isprintable, str(error).strip().partition("\n")[0]))
        raise InputError(f"Stim cannot {job}: {cause[:200]}") from None


def parse(text: str, is_circuit: bool) -> QuantumCode:
    what = "circuit" if is_circuit else "error model"
    require_extra("stim", "quantum", f"reading a Stim {what}")
    import stim

    depth = 0
    for brace in re.findall("[{}]", re.sub(r"#.*|\[.*?\]", "", text)):
        if (depth := depth + (1 if brace == "{" else -1)) > _MAX_DEPTH:
            raise InputError(f"repeat blocks are nested more than {_MAX_DEPTH} deep")
    text = re.sub(r"^```.*|\x1a", "", text.replace("\xa0", " "), flags=re.MULTILINE) + "\n"
    with _as_bad_input(f"read this {what}"):
        read = stim.Circuit(text) if is_circuit else stim.DetectorErrorModel(text)
    return from_circuit(read) if is_circuit else from_model(read)


def _unrolled_size(block: Any) -> int:
    """The instructions and targets of a circuit or a model, with each repetition counted."""
    return sum(
        item.repeat_count * (1 + _unrolled_size(item.body_copy()))
        if hasattr(item, "body_copy")
        else 1 + len(item.targets_copy())
        for item in block
    )


def _require_small(block: Any, what: str) -> None:
    if (size := _unrolled_size(block)) > MAX_ONES:
        raise InputError(
            f"without its loops the {what} has {size:,} instructions and targets, "
            f"more than the limit of {MAX_ONES:,}"
        )
    require_size(1, block.num_detectors + block.num_observables)


def _require_sound_stim() -> None:
    """The extra asks for this version too, but Stim may have been installed without it."""
    import stim

    if tuple(map(int, re.findall("[0-9]+", stim.__version__)[:2])) < (1, 14):
        raise InputError(
            f"Stim {stim.__version__} gives some circuits a wrong error model: "
            "pip install 'stim>=1.14'"
        )


def from_circuit(circuit: Any) -> QuantumCode:
    _require_sound_stim()
    _require_small(circuit, "circuit")
    if not circuit.num_observables:
        raise InputError("the circuit has no observable: it needs an OBSERVABLE_INCLUDE")
    with _as_bad_input("find the circuit's error model"):
        model = circuit.detector_error_model(approximate_disjoint_errors=True)
    if not model.num_errors:
        raise InputError("the circuit has no noise that a detector or an observable sees")
    return from_model(model, circuit.copy())


def from_model(model: Any, circuit: Any = None) -> QuantumCode:
    _require_small(model, "error model")
    if not model.num_observables:
        raise InputError("the error model has no observable, such as L0")
    require_size(model.num_errors + 1)
    errors = faults_of(model)
    if not errors:
        raise InputError("the error model has no error with a probability above 0")
    detectors = model.num_detectors
    rows: list[list[int]] = [[] for _ in range(detectors + model.num_observables)]
    for j, error in enumerate(errors):
        for is_observable, index in flipped(error.targets_copy()):
            rows[index + detectors * is_observable].append(j)
    for row in rows[detectors:]:
        row.append(len(errors))
    matrix = CheckMatrix.from_rows(len(errors) + 1, rows)
    return QuantumCode(matrix, "faults", FaultNames(model.copy(), circuit))
