"""A simulation as a table or a picture."""

from pathlib import Path

from stopset.decoding.channels import CHANNELS
from stopset.decoding.simulation import Simulation
from stopset.errors import InputError
from stopset.formats import plots, tables
from stopset.formats.files import PathLike, require_writable
from stopset.formats.tables import Table, write_table
from stopset.runtime.result import save_table

_AXES = {
    "fer": "frame error rate",
    "ber": "bit error rate",
    "iterations": "mean iterations",
}


def save_curves(path: PathLike, simulation: Simulation, *, title: str = "") -> None:
    """Write a simulation as a table, `.csv` or `.tex`, or a plot: `.png`, `.svg` or `.pdf`."""
    if not isinstance(simulation, Simulation):
        raise InputError("curves come from simulate")
    require_storable(path)
    if Path(path).suffix.lower() in tables.ENDINGS:
        save_table(path, simulation)
    else:
        quantities = ["fer"] if simulation.channel == "packets" else _AXES
        plots.draw(path, [panel(simulation, quantity) for quantity in quantities], title)


def save_failures(path: PathLike, simulation: Simulation) -> None:
    header = ["decoder", "point", "frame", "weight", "ends", "a", "b", "columns", "errors"]
    rows = [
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
    ]
    write_table(path, Table("Failures", header, rows))


def require_storable(path: PathLike) -> None:
    ending = Path(path).suffix.lower()
    if ending not in (endings := tables.ENDINGS + plots.ENDINGS):
        raise InputError(f"cannot tell a format from {path}: use {', '.join(endings)}")
    (require_writable if ending in tables.ENDINGS else plots.require_drawable)(path)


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
    label = _AXES[quantity] + (", weighted" if simulation.weighted and is_rate else "")
    return plots.Panel(CHANNELS[simulation.channel], label, series, title, is_rate)
