"""Proofs for `verify`, in the formats of docs/certificates.md."""

import base64
import lzma
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from stopset import _kernels, child
from stopset.analysis import encodings
from stopset.analysis.symmetry import Split
from stopset.analysis.tree_search import TreeSearch
from stopset.codes.check_matrix import CheckMatrix, native
from stopset.errors import Stopped
from stopset.solvers.run import Run

# The checker takes about an hour for this many steps.
MAX_STEPS = 30_000_000
_MAX_SIZE = 500  # the checker recurses once for each bit of a set


def _compress(lines: Iterable[str]) -> list[str]:
    text = base64.b64encode(lzma.compress("\n".join(lines).encode())).decode()
    return [text[i : i + 96] for i in range(0, len(text), 96)]


def tree_proof(matrix: CheckMatrix, parity: bool, max_size: int, run: Run) -> dict[str, Any] | None:
    """A search tree that meets every set up to `max_size`, up to symmetry.

    None if the run expires or the tree grows past MAX_STEPS.
    """
    if max_size > _MAX_SIZE:
        return None
    search = TreeSearch(matrix, parity, run)
    search.find_symmetries()
    graph, poll = native(matrix), run.poll("writing the proof")
    steps: list[int] = []

    def node(split: Split | None, included: list[int], banned: list[int]) -> dict[str, Any] | None:
        if split is None:
            more = _kernels.proof_steps(
                graph, parity, max_size, included, banned, MAX_STEPS - len(steps), poll
            )
            if more is None:
                raise Stopped
            steps.extend(more)
            return None
        branches = []
        for orbit, below in split.branches:
            branches.append(
                {"column": orbit[0], "split": node(below, [*included, orbit[0]], banned)}
            )
            banned = banned + orbit
        return {"symmetries": [list(p) for p in split.generators], "branches": branches}

    with suppress(Stopped):
        root = node(search.split(max_size - 1), [], [])
        return {
            "kind": "tree",
            "max_size": max_size,
            "split": root,
            "steps": _compress(map(str, steps)),
        }
    return None


def drat_proof(matrix: CheckMatrix, parity: bool, max_size: int, run: Run) -> dict[str, Any] | None:
    """A refutation of 'some set has at most `max_size` bits', or None if the run expires."""
    for lines in child.stream(run, "writing the proof", encodings.refute, matrix, parity, max_size):
        return {"kind": "drat", "max_size": max_size, "lines": _compress(lines)}
    return None
