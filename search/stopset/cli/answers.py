"""The results of searches as JSON and as text."""

from collections.abc import Callable
from typing import Any

from stopset.artifacts.documents import keyed_by_text
from stopset.cli.common.terminal import as_cycles
from stopset.distance.smallest_set import Distance
from stopset.distance.spectrum import Spectrum
from stopset.formats.tables import aligned
from stopset.ldpc.lifts import Lift
from stopset.ldpc.trap_rows import TrapRows
from stopset.ldpc.trapping_sets import Traps
from stopset.permutations.agd_rows import AgdRows
from stopset.permutations.free_columns import FreeColumns
from stopset.permutations.sad_and_pd_sets import PdSet, SadSet
from stopset.redundancy.hierarchy import Hierarchy
from stopset.redundancy.row_design import Redundancy
from stopset.runtime.result import Result, Status
from stopset.turbo.interleaver_design import Interleaver
from stopset.turbo.stopping_sets import TurboDistance, TurboSpectrum

Answer = tuple[dict[str, Any], str]


def present(result: Result) -> Answer:
    data, text = _PRESENTERS[type(result)](result)
    if reason := getattr(result, "reason", None):
        data, text = {**data, "reason": reason}, ""  # that goes to standard error
    return {**_bounds(result), **data}, text


def _bounds(result: Result) -> dict[str, Any]:
    return {"status": result.status, "lower": result.lower, "upper": result.upper}


def _value(result: Result) -> str:
    if result.status == Status.EXACT:
        return f"{result.upper} (exact)"
    if result.upper is None:
        return f"at least {result.lower} (bounded, NOT exact)"
    return f"between {result.lower} and {result.upper} (bounded, NOT exact)"


def _columns(columns: tuple[int, ...]) -> str:
    shown = " ".join(map(str, columns[:200]))
    return shown if len(columns) <= 200 else f"{shown} ... (--json lists all {len(columns)})"


def _distance(result: Distance) -> Answer:
    parity = result.question["of"] == "codewords"
    turbo = "turbo " * isinstance(result, TurboDistance)
    name, noun = (
        ("minimum", "non-zero codeword") if parity else (f"{turbo}stopping", "stopping set")
    )
    if result.status == Status.INFEASIBLE:
        text = f"infeasible: the matrix has no {noun}"
    else:
        text = f"{name} distance: {_value(result)}"
    if result.witness:
        text += f"\nwitness: {_columns(result.witness)}"
    return {"witness": result.witness}, text


def _spectrum(result: Spectrum) -> Answer:
    asked = result.question
    noun = "minimal " * asked.get("minimal", False) + (
        "codewords"
        if asked["of"] == "codewords"
        else "turbo " * isinstance(result, TurboSpectrum) + "stopping sets"
    )
    if result.status == Status.EXACT:
        lines = [f"{noun} up to size {result.complete_to} (exact)"]
    elif not result.complete_to:
        lines = [f"{noun} (bounded): no count is exact"]
    else:
        lines = [
            f"{noun} (bounded): exact up to size {result.complete_to} ONLY, not {asked['max_size']}"
        ]
    rows = [*result.counts.items(), *((s, f"at least {c}") for s, c in result.at_least.items())]
    lines.append(aligned(["size", "count"], rows) if rows else "none")
    data = {"counts": result.counts, "complete_to": result.complete_to, "at_least": result.at_least}
    return data, "\n".join(lines)


def why_infeasible(result: Any) -> str:
    witness = f" (witness: {_columns(result.witness)})" if result.witness else ""
    return f"infeasible: {result.reason}{witness}"


def _keeping(result: Redundancy) -> str:
    return ", the given ones among them," if result.question["keep_rows"] else ""


def _redundancy(result: Redundancy) -> Answer:
    data = {"rows": result.rows, "witness": result.witness, "capped_lower": result.capped_lower}
    asked = result.question
    goal = (
        f"stopping distance {asked['distance']}"
        if "distance" in asked
        else f"all correctable patterns up to size {asked['correctable']}"
    )
    lines = [f"fewest rows{_keeping(result)} for {goal}: {_value(result)}"]
    if result.capped_lower:
        lines.append(
            f"with weights up to {asked['max_weight']} only: at least {result.capped_lower}"
        )
    if result.rows is None:
        lines.append("no matrix was found")
    elif result.rows:
        lines.append(_rows_found(result.rows))
    return data, "\n".join(lines)


def _rows_found(rows: tuple[tuple[int, ...], ...]) -> str:
    weights = sorted(set(map(len, rows)))
    spread = f"{weights[0]}" if len(weights) == 1 else f"{weights[0]} to {weights[-1]}"
    return f"found {len(rows)} rows of weight {spread}"


def _hierarchy(result: Hierarchy) -> Answer:
    levels = result.levels
    data, _ = _redundancy(top := levels[max(levels)])
    data |= {"reason": top.reason} if top.reason else {}
    data["hierarchy"] = [
        {"distance": order, **_bounds(level), "rows": level.rows} for order, level in levels.items()
    ]
    lines = [f"fewest rows{_keeping(levels[1])} for each stopping distance"]
    lines.append(aligned(*result._cells()))
    if not result.complete:
        lines.append("bounded: no rows were found for the higher orders")
    return {**data, "complete": result.complete}, "\n".join(lines)


def _automorphism_set(result: SadSet | PdSet) -> Answer:
    asked = result.question
    data: dict[str, Any]
    if isinstance(result, SadSet):
        data, kind = {"rows": result.rows}, "SAD"
        scope = " for this matrix" * asked["fixed_matrix"]
    else:
        data, kind = {"information_set": result.information_set}, "PD"
        scope = " for this information set" * (asked["information_set"] is not None)
    data |= {"permutations": result.permutations, "witness": result.witness}
    data["whole_group"] = result.whole_group
    scope += " within the given group" * (asked["group"] is not None)
    lines = [f"smallest {asked['size']}-{kind} set{scope}: {_value(result)}"]
    if not result.whole_group:
        lines.append("only a subgroup of the automorphisms was found and searched")
    if result.permutations is None:
        return data, "\n".join([*lines, "no set was found"])
    if isinstance(result, PdSet):
        lines.append(f"information set: {_columns(result.information_set or ())}")
    elif not asked["fixed_matrix"]:
        lines += ["rows, as their columns:", *_listing(list(map(_columns, result.rows or ())))]
    lines.append("permutations, as cycles of columns:")
    return data, "\n".join(lines + _listing(list(map(as_cycles, result.permutations))))


def _listing(lines: list[str]) -> list[str]:
    if sum(map(len, lines)) > 4000:
        return ["  too long to show: use --json or -o FILE"]
    return [f"  {line}" for line in lines]


def _agd_rows(result: AgdRows) -> Answer:
    decoder, size = result.question["decoder"], result.question["size"]
    lines = [f"fewest patterns of size {size} that {decoder} fails on: {_value(result)}"]
    if result.rows is None:
        lines.append("no rows were found with which it is ML on all smaller patterns")
    else:
        lines.append("on smaller patterns it is ML with these rows, given as their columns:")
        lines += _listing(list(map(_columns, result.rows)))
    return {"rows": result.rows}, "\n".join(lines)


def _free_columns(result: FreeColumns) -> Answer:
    text = f"most columns without such a stopping set: {_value(result)}"
    return {"columns": result.columns}, f"{text}\ncolumns: {_columns(result.columns)}"


def _traps(result: Traps) -> Answer:
    asked, last = result.question, result.complete_to
    noun = {"leafless": "leafless trapping sets", "absorbing": "absorbing sets"}.get(
        asked["kind"], "trapping sets, leaves allowed,"
    )
    extent = f"{last} (exact)" if result.status == Status.EXACT else f"{last} ONLY (bounded)"
    elementary = "elementary " * (not asked["non_elementary"])
    lines = [f"connected {elementary}{noun} with b up to {asked['max_odd']} and a up to {extent}"]
    rows = [(*key, count) for key, count in result.counts.items()]
    lines.append(aligned(["a", "b", "count"], rows) if rows else "none")
    return {"counts": keyed_by_text(result.counts), "complete_to": last}, "\n".join(lines)


def _trap_rows(result: TrapRows) -> Answer:
    goal = f"of weight at most {result.max_weight} for {len(result.question['traps'])} sets"
    lines = [f"fewest new rows {goal}: {_value(result)}"]
    lines.append(_rows_found(result.rows) if result.rows else "no such rows were found")
    data = {"rows": result.rows, "witness": result.witness, "max_weight": result.max_weight}
    return data, "\n".join(lines)


def _lift(result: Lift) -> Answer:
    goal = " and ".join(f"{key} {value}" for key, value in result.question.items())
    lines = [f"smallest circulants for {goal}: {_value(result)}"]
    if result.shifts is None:
        lines.append("no lift was found")
    else:
        lines += ["shifts of the ones of each row:", *_listing(list(map(_columns, result.shifts)))]
    return {"shifts": result.shifts, "witness": result.witness}, "\n".join(lines)


def _interleaver(result: Interleaver) -> Answer:
    data = {"interleaver": result.interleaver, "entries": result.entries, "witness": result.witness}
    if result.code is None:
        return data | {"code": None}, "bounded: no interleaver was measured in time"
    asked = result.question
    noun = "minimum" if asked["of"] == "codewords" else "turbo stopping"
    lines = [
        f"largest {noun} distance of a {asked['family'].upper()} interleaver: {_value(result)}"
    ]
    lines += [f"{result.interleaver} has exactly {result.lower}", f"code: {result.code.name}"]
    return data | {"code": result.code.name}, "\n".join(lines)


_PRESENTERS: dict[type, Callable[[Any], Answer]] = {
    Distance: _distance,
    Spectrum: _spectrum,
    Redundancy: _redundancy,
    Hierarchy: _hierarchy,
    SadSet: _automorphism_set,
    PdSet: _automorphism_set,
    AgdRows: _agd_rows,
    FreeColumns: _free_columns,
    Traps: _traps,
    TrapRows: _trap_rows,
    Lift: _lift,
    TurboDistance: _distance,
    TurboSpectrum: _spectrum,
    Interleaver: _interleaver,
}
