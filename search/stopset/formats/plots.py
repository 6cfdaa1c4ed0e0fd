"""Line plots as PNG, SVG or PDF files."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from io import BytesIO
from pathlib import Path
from typing import Any

from stopset.errors import InputError, require_extra
from stopset.formats.files import PathLike, require_writable, write_bytes

ENDINGS = (".png", ".svg", ".pdf")
_MARKERS = "osD^v<>PXh*"


@dataclass(frozen=True)
class Series:
    """Points (x, y), or (x, y, low, high) with an interval. A `bound` is a dashed black line."""

    label: str
    points: Sequence[tuple[float, ...]]
    bound: bool = False


@dataclass(frozen=True)
class Panel:
    x_label: str
    y_label: str
    series: Sequence[Series]
    title: str = ""
    logarithmic: bool = True


def require_drawable(path: PathLike) -> None:
    """Fail before a long computation rather than after it."""
    if Path(path).suffix.lower() not in ENDINGS:
        raise InputError(f"cannot tell a picture format from {path}: use {', '.join(ENDINGS)}")
    require_matplotlib()
    require_writable(path)


def require_matplotlib() -> None:
    require_extra("matplotlib", "plot", "a picture")


@contextmanager
def _canvas(data: BytesIO, ending: str, width: float, height: float) -> Iterator[Any]:
    from matplotlib import figure as figures
    from matplotlib import rc_context

    with rc_context({"svg.hashsalt": "stopset", "text.usetex": False}):
        figure = figures.Figure((width, height), layout="constrained")
        yield figure
        undated = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}.get(ending)
        figure.savefig(data, format=ending, dpi=130, metadata=undated)


@contextmanager
def picture(path: PathLike, width: float, height: float) -> Iterator[Any]:
    """A Matplotlib figure of this size in inches, which is written when the block ends."""
    require_drawable(path)
    with _canvas(data := BytesIO(), Path(path).suffix.lower()[1:], width, height) as figure:
        yield figure
    write_bytes(path, data.getvalue())


def rendered(panels: Sequence[Panel], title: str, ending: str) -> bytes:
    columns = 2 if len(panels) == 4 else min(len(panels), 3)
    rows = -(-len(panels) // columns)
    with _canvas(data := BytesIO(), ending, 5.6 * columns, 4.4 * rows) as figure:
        figure.suptitle(_literal(title))
        for place, panel in enumerate(panels, 1):
            _draw_panel(figure.add_subplot(rows, columns, place), panel)
    return data.getvalue()


def draw(path: PathLike, panels: Sequence[Panel], title: str = "") -> None:
    require_drawable(path)
    write_bytes(path, rendered(panels, title, Path(path).suffix.lower()[1:]))


def _literal(text: str) -> str:
    return text.replace("$", r"\$")


def _draw_panel(axes: Any, panel: Panel) -> None:
    handles, lowest = [], 1.0
    for i, series in enumerate(panel.series):
        # A rate of zero has no place on a logarithmic axis.
        points = sorted(point for point in series.points if point[1] > 0 or not panel.logarithmic)
        xs, ys = [point[0] for point in points], [point[1] for point in points]
        style: dict[str, Any] = {"marker": _MARKERS[i % len(_MARKERS)], "color": f"C{i}"}
        if series.bound:
            style = {"color": "black", "linestyle": "--"}
        handles += axes.plot(xs, ys, markersize=4.5, fillstyle="none", linewidth=1.1, **style)
        if ranged := [point for point in points if len(point) == 4]:
            at, _, lows, highs = zip(*ranged, strict=True)
            axes.vlines(at, lows, highs, color=style["color"], linewidth=0.8, alpha=0.7)
        lowest = lowest if series.bound else min([lowest, *ys])
    axes.set(xlabel=panel.x_label, ylabel=panel.y_label, title=_literal(panel.title))
    if panel.logarithmic:
        axes.set_ylim(lowest / 10, 1.5)
        axes.set_yscale("log")
    axes.grid(True, linewidth=0.4, alpha=0.6)
    # Before version 3.10, Matplotlib drops a label that is given with an underscore in front.
    legend = axes.legend(handles, [""] * len(handles), fontsize="small")
    for text, series in zip(legend.get_texts(), panel.series, strict=True):
        text.set_text(_literal(series.label))
