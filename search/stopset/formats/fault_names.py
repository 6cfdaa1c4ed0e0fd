"""A line of text for a fault of a Stim model: its instruction, and its place in the circuit."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

Symptoms = frozenset[tuple[bool, int]]  # whether each is an observable, and its number


def flipped(targets: Iterable[Any]) -> Symptoms:
    """The detectors and observables that stand an odd number of times among an error's targets."""
    odd: set[tuple[bool, int]] = set()
    for target in targets:
        if not target.is_separator():
            odd ^= {(target.is_logical_observable_id(), target.val)}
    return frozenset(odd)


def faults_of(model: Any) -> list[Any]:
    """The instruction of each column."""
    return [one for one in model.flattened() if one.type == "error" and one.args_copy()[0] > 0]


@dataclass(frozen=True, repr=False)
class FaultNames:
    model: Any
    circuit: Any = None

    def __call__(self, columns: Sequence[int]) -> list[str]:
        faults = faults_of(self.model)
        chosen = [faults[j] for j in columns]
        places = self._places(chosen) if self.circuit is not None and chosen else {}
        return [_instruction(one) + places.get(flipped(one.targets_copy()), "") for one in chosen]

    def _places(self, faults: list[Any]) -> dict[Symptoms, str]:
        wanted = type(self.model)()
        for fault in faults:
            wanted.append(fault)
        explained = self.circuit.explain_detector_error_model_errors(
            dem_filter=wanted, reduce_to_one_representative_error=True
        )
        return {
            flipped(term.dem_target for term in one.dem_error_terms): f": {_place(location)}"
            for one in explained
            for location in one.circuit_error_locations[:1]
        }


def _instruction(fault: Any) -> str:
    return " ".join([f"error({fault.args_copy()[0]:g})", *map(str, fault.targets_copy())])


def _place(location: Any) -> str:
    paulis = [one.gate_target for one in location.flipped_pauli_product]
    effects = [f"{pauli.pauli_type} on qubit {pauli.value}" for pauli in paulis]
    measurement = location.flipped_measurement
    if measurement is not None and measurement.record_index is not None:
        effects.append(f"measurement {measurement.record_index} flipped")
    gate, ticks = location.instruction_targets.gate, location.tick_offset
    if not effects:  # Stim gives no measurement for a herald
        targets = location.instruction_targets.targets_in_range
        effects = [f"the herald of qubit {one.gate_target.value} raised" for one in targets]
    return f"{' and '.join(effects)}, by {gate} after {ticks} tick{'' if ticks == 1 else 's'}"
