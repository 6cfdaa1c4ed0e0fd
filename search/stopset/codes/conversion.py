"""Rows of a check matrix from the types of NumPy, SciPy, NetworkX, galois and qldpc."""

from itertools import pairwise
from typing import Any

from stopset.codes.limits import require_size
from stopset.errors import InputError

BIT, CHECK = 1, 0  # values of a node's `bipartite`, as in NetworkX's from_biadjacency_matrix


def rows_of(data: Any) -> tuple[int, list[list[int]]]:
    """The number of columns, and the columns of each row."""
    if hasattr(data, "adj") and hasattr(data, "nodes"):
        return _from_graph(data)
    if hasattr(data, "tocsr"):
        return _from_sparse(data)
    if is_instance(data, "qldpc", "QuditCode"):
        raise InputError("this is a quantum code: give it to quantum_distance")
    if is_instance(data, "qldpc", "ClassicalCode"):
        return _from_dense(data.matrix)
    return _from_dense(data.H if is_instance(data, "galois", "_LinearCode") else data)


def is_instance(thing: object, package: str, name: str) -> bool:
    """Like isinstance for a class of another package, without importing that."""
    return any(
        (kind.__module__.partition(".")[0], kind.__name__) == (package, name)
        for kind in type(thing).__mro__
    )


def _require_matrix(shape: tuple[int, ...]) -> None:
    if len(shape) != 2:
        raise InputError(f"a check matrix has two dimensions, not {len(shape)}")
    require_size(shape[1], shape[0])


def _require_binary(values: Any) -> None:
    if values.dtype.kind not in "biufO":
        raise InputError("a check matrix holds the numbers 0 and 1 only")
    wrong = values[(values != 0) & (values != 1)]
    if wrong.size:
        raise InputError(f"the matrix is not binary: it holds {wrong.flat[0]}")


def _from_dense(data: Any) -> tuple[int, list[list[int]]]:
    import numpy as np

    if (order := getattr(type(data), "order", 2)) != 2 and hasattr(type(data), "characteristic"):
        raise InputError(f"the matrix is not binary: it is over GF({order})")
    try:
        array = np.asarray(data)
    except ValueError:
        raise InputError("the rows of the matrix differ in length") from None
    if array.ndim == 0 and array.dtype.kind == "O":
        kind = type(data).__name__
        raise InputError(f"an object of type {kind} is no matrix: give its checks as an array")
    _require_matrix(array.shape)
    _require_binary(array)
    require_size(array.shape[1], ones=int(np.count_nonzero(array)))
    return array.shape[1], [np.flatnonzero(row).tolist() for row in array]


def _from_sparse(data: Any) -> tuple[int, list[list[int]]]:
    _require_matrix(data.shape)
    matrix = data.tocsr(copy=True)
    matrix.sum_duplicates()
    matrix.eliminate_zeros()
    _require_binary(matrix.data)
    columns = matrix.indices.tolist()
    return matrix.shape[1], [columns[a:b] for a, b in pairwise(matrix.indptr.tolist())]


def _from_graph(graph: Any) -> tuple[int, list[list[int]]]:
    places: dict[int, dict[Any, int]] = {BIT: {}, CHECK: {}}
    for node, side in graph.nodes(data="bipartite"):
        if side not in (BIT, CHECK):
            raise InputError(f"node {node!r} needs bipartite={CHECK} (check) or {BIT} (bit)")
        places[side][node] = len(places[side])
    bits, checks = places[BIT], places[CHECK]
    rows: list[list[int]] = [[] for _ in checks]
    for a, b, weight in graph.edges(data="weight", default=1):
        check, bit = (a, b) if a in checks else (b, a)
        if check not in checks or bit not in bits:
            raise InputError(f"the edge {a!r} - {b!r} does not join a check and a bit")
        if weight not in (0, 1):
            raise InputError(f"the graph is not binary: an edge has weight {weight}")
        if weight:
            rows[checks[check]].append(bits[bit])
    return len(bits), rows
