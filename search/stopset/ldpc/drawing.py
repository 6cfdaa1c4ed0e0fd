"""Pictures of Tanner graphs, and of sets of columns in them."""

from collections import Counter
from collections.abc import Iterable
from typing import Any

from stopset.codes.check_matrix import CheckMatrix, Row, checked_sets
from stopset.errors import InputError
from stopset.formats.files import PathLike
from stopset.formats.matrices import Code, load
from stopset.formats.plots import picture, require_drawable

_MAX_NODES, _MAX_EDGES = 250, 1500
_STYLES = {
    "bit": ("o", "#bcd8f0"),
    "even check": ("s", "white"),
    "odd check": ("s", "#f4a08c"),
    "check": ("s", "white"),
}


def draw(code: Code, path: PathLike, columns: Iterable[int] | None = None) -> None:
    """Draw some columns with the checks that touch them, or else the whole Tanner graph.

    The path ends in `.svg`, `.png` or `.pdf`.
    """
    import networkx as nx

    require_drawable(path)
    matrix = load(code)
    chosen = tuple(range(matrix.n)) if columns is None else checked_sets(matrix, [columns])[0]
    ones = Counter(i for j in chosen for i in matrix.columns[j])
    checks = range(matrix.m) if columns is None else sorted(ones)
    if len(chosen) + len(checks) > _MAX_NODES or ones.total() > _MAX_EDGES:
        raise InputError(
            f"a picture holds {_MAX_NODES} nodes and {_MAX_EDGES} edges: choose fewer columns"
        )
    kinds = {("bit", j): "bit" for j in chosen}
    for i in checks:
        kinds["check", i] = "check" if columns is None else ("even check", "odd check")[ones[i] % 2]
    graph = nx.Graph([(("bit", j), ("check", i)) for j in chosen for i in matrix.columns[j]])
    graph.add_nodes_from(kinds)
    if columns is None or ones.total() > 1.7 * len(kinds):  # too dense to show any shape
        places: dict[Any, Any] = {("bit", j): (x / len(chosen), 0) for x, j in enumerate(chosen)}
        offset = (1 / max(1, len(checks)) - 1 / len(chosen)) / 2
        places |= {("check", i): (x / len(checks) + offset, 1) for x, i in enumerate(checks)}
        size = max(5, 0.42 * max(len(chosen), len(checks))), 4.0
    else:
        far = {a: dict.fromkeys(graph, 4) | near for a, near in nx.shortest_path_length(graph)}
        places = nx.kamada_kawai_layout(graph, dist=far)
        size = (max(4.5, 1.25 * len(kinds) ** 0.5),) * 2
    with picture(path, *size) as figure:
        axes = figure.add_subplot()
        for a, b in graph.edges:
            axes.plot(
                *zip(places[a], places[b], strict=True), color="0.45", linewidth=0.9, zorder=1
            )
        for kind, (marker, colour) in _STYLES.items():
            if nodes := [places[node] for node in kinds if kinds[node] == kind]:
                axes.scatter(
                    *zip(*nodes, strict=True),
                    400,
                    colour,
                    marker=marker,
                    edgecolors="black",
                    label=kind,
                    zorder=2,
                )
        for node, place in places.items():
            axes.annotate(str(node[1]), place, ha="center", va="center", fontsize=7)
        axes.set_title(_title(matrix, None if columns is None else chosen, ones))
        axes.margins(0.08)
        axes.set_axis_off()
        figure.legend(loc="outside lower center", ncols=3, markerscale=0.5, frameon=False)


def _title(matrix: CheckMatrix, chosen: Row | None, ones: Counter[int]) -> str:
    if chosen is None:
        return f"{matrix.m} checks on {matrix.n} bits"
    odd = sum(count % 2 for count in ones.values())
    noun = "codeword" if not odd else "stopping set" if 1 not in ones.values() else "trapping set"
    return f"({len(chosen)}, {odd}) {noun}"
