"""A simulation as a table or a picture."""

from collections.abc import Iterator
from dataclasses import astuple, fields
from pathlib import Path

from stopset.decoding.channels import CHANNELS
from stopset.decoding.simulation import Simulation
from stopset.decoding.tallies import ErrorRates
from stopset.errors import InputError
from stopset.formats import plots
from stopset.formats.files import PathLike, require_writable
from stopset.formats.tables import write_csv

HEADER = ["decoder", *(field.name for field in fields(ErrorRates)), "ml_fer_bound", "ml_ber_bound"]

_AXES = {
    "fer": "frame error rate",
    "ber": "bit error rate",
    "iterations": "mean iterations",
}


def save_curves(path: PathLike, simulation: Simulation, *, title: str = "") -> None:
    """Write a simulation as a `.csv` table, or as a `.png`, `.svg` or `.pdf` plot."""
    if not isinstance(simulation, Simulation):
        raise InputError("curves come from simulate")
    require_storable(path)
    if Path(path).suffix.lower() == ".csv":
        write_csv(path, HEADER, table_rows(simulation))
    else:
        quantities = ["fer"] if simulation.channel == "packets" else _AXES
        plots.draw(path, [panel(simulation, quantity) for quantity in quantities], title)


def save_failures(path: PathLike, simulation: Simulation) -> None:
    header = ["decoder", "point", "frame", "weight", "ends", "a", "b", "columns", "errors"]
    rows = (
        [
            name,
            f.point,
            f.frame,
            f.weight,
            f.ends,
            len(f.columns),
            f.odd,
            *(" ".join(map(str, x)) for x in (f.columns, f.errors)),
        ]
        for name, failures in simulation.failures.items()
        for f in failures
    )
    write_csv(path, header, rows)


def require_storable(path: PathLike) -> None:
    ending = Path(path).suffix.lower()
    if ending not in (".csv", *plots.ENDINGS):
        raise InputError(f"cannot tell a format from {path}: use .csv, {', '.join(plots.ENDINGS)}")
    (require_writable if ending == ".csv" else plots.require_drawable)(path)


def table_rows(simulation: Simulation) -> Iterator[list[object]]:
    for name, curve in simulation.curves.items():
        for rates in curve:
            yield [name, *astuple(rates), *simulation.union_bound.get(rates.point, (None, None))]


def panel(simulation: Simulation, quantity: str, title: str = "") -> plots.Panel:
    is_rate = quantity != "iterations"
    keys = ["point", quantity, *([f"{quantity}_low", f"{quantity}_high"] * is_rate)]
    series = [
        plots.Series(name, [tuple(getattr(rates, key) for key in keys) for rates in curve])
        for name, curve in simulation.curves.items()
    ]
    if is_rate and simulation.union_bound:
        bound = [(point, pair[quantity == "ber"]) for point, pair in simulation.union_bound.items()]
        series.append(plots.Series("ML union bound", bound, bound=True))
    return plots.Panel(CHANNELS[simulation.channel], _AXES[quantity], series, title, is_rate)
