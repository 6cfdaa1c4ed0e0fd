"""Reed-Muller codes on packets, as in Soro, Lacan, Roca, Savin and Cunche."""

import re
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from stopset import _kernels
from stopset.codes.check_matrix import CheckMatrix
from stopset.codes.reed_muller import dimension, reed_muller
from stopset.errors import InputError, TooFewPackets, require_choice

Packets = NDArray[np.uint8]
Method = Literal["auto", "ml", "recursive", "permuting", "partial", "classical"]

MAX_M = 12
METHODS = {  # recursion, permutation selection, partial information passing, elimination
    "auto": (True, True, True, True),
    "ml": (False, False, False, True),
    "recursive": (True, True, True, False),
    "permuting": (True, True, False, False),
    "partial": (True, False, True, False),
    "classical": (True, False, False, False),
}


class PacketCode:
    """Turns k packets of any one size into n, and recovers the k from those that arrive.

    `code` is a name such as "rm:6,9". If it is `systematic`, the first k packets are the source.
    The `decoder` "auto" recurses and then eliminates, and so recovers all that "ml" does. Without
    `blank`, it computes on the packets as it searches, and makes no schedule.

    >>> code = PacketCode("rm:1,3")
    >>> packets = code.encode(b"stopping")
    >>> packets[[0, 2, 5]] = 0
    >>> code.decode(packets, [1, 3, 4, 6, 7]).tobytes()
    b'stopping'
    """

    def __init__(
        self, code: str, decoder: Method = "auto", *, systematic: bool = True, blank: bool = True
    ) -> None:
        require_choice("the decoder", decoder, tuple(METHODS))
        named = re.fullmatch(r"rm: ?([0-9]{1,2}), ?([0-9]{1,2})", str(code).strip().lower())
        if not named or not int(named[1]) <= int(named[2]) <= MAX_M:
            raise InputError(f"packets need a code rm:R,M with R ≤ M ≤ {MAX_M}, not {code!r}")
        self.r, self.m = int(named[1]), int(named[2])
        self.n, self.k = 2**self.m, dimension(self.r, self.m)
        self.name, self.systematic, self.blank = decoder, bool(systematic), bool(blank)
        self.columns = tuple(sorted(range(self.n), key=int.bit_count))

    @cached_property
    def matrix(self) -> CheckMatrix:
        """The code's checks, in which packet i is the column `columns[i]`."""
        return reed_muller(self.r, self.m)

    @cached_property
    def _rules(self) -> _kernels.PacketRules:
        shape = self.r, self.m, self.columns, self.k
        return _kernels.PacketRules(*shape, self.systematic, *METHODS[self.name])

    @cached_property
    def _encoder(self) -> _kernels.Schedule:
        return self._rules.encoder()

    def encode(self, source: Any) -> Packets:
        """The n packets as rows, from k rows of bytes or from bytes that divide into k."""
        given = _rows_of(source, self.k, writable=False)
        packets = np.empty((self.n, given.shape[1]), np.uint8)
        if self.systematic:
            packets[: self.k] = given
        self._encoder.run(given, packets)
        return packets

    def plan(self, received: Iterable[int] | NDArray[Any]) -> "Schedule":
        """The blank pass, for the packets with these numbers, or with a true flag among n.

        It raises TooFewPackets if the decoder fails.
        """
        needed, steps = self._rules.plan(self._flags(received))
        if steps is None:
            raise TooFewPackets(needed)
        return Schedule(self, steps)

    def decode(self, packets: Any, received: Iterable[int] | NDArray[Any]) -> Packets:
        """The k source packets, as for `plan(received).run(packets)`."""
        if self.blank:
            return self.plan(received).run(packets)
        rows, source = self._ends(packets)
        if needed := self._rules.decode_directly(self._flags(received), rows, source):
            raise TooFewPackets(needed)
        return source

    def _ends(self, packets: Any) -> tuple[Packets, Packets]:
        if isinstance(packets, bytes | bytearray | memoryview):
            raise InputError(f"give {self.n} rows, with anything in place of the lost packets")
        rows = _rows_of(packets, self.n, writable=self.systematic)
        return rows, rows[: self.k] if self.systematic else np.empty_like(rows[: self.k])

    def _flags(self, received: Any) -> NDArray[np.bool_]:
        usage = f"give the numbers of the received packets, or {self.n} booleans"
        if isinstance(received, Mapping) or getattr(received, "mask", None) is not None:
            raise InputError(usage)
        try:
            given = received if isinstance(received, np.ndarray) else np.array(list(received))
        except (TypeError, ValueError):
            raise InputError(usage) from None
        if given.dtype == bool and given.shape == (self.n,):
            return np.ascontiguousarray(given)
        flags = np.zeros(self.n, bool)
        if given.shape == (0,):
            return flags
        if given.ndim != 1 or given.dtype.kind not in "iu" or given.min() < 0:
            raise InputError(usage)
        if given.max() >= self.n:
            raise InputError(f"there is no packet {given.max()}: they end at {self.n - 1}")
        flags[given] = True
        if np.count_nonzero(flags) < len(given):
            raise InputError("a received packet is listed twice; flags must be booleans")
        return flags

    def __getstate__(self) -> dict[str, Any]:
        return {key: value for key, value in self.__dict__.items() if key[0] != "_"}

    def __repr__(self) -> str:
        return f"<PacketCode rm:{self.r},{self.m}, {self.k} of {self.n} packets>"


class Schedule:
    """The `xors` of packets that undo one pattern of losses. It comes from PacketCode.plan."""

    def __init__(self, code: PacketCode, steps: _kernels.Schedule) -> None:
        self._code, self._steps, self.xors = code, steps, steps.xors

    def run(self, packets: Any) -> Packets:
        """The k source packets, from n rows of which the lost ones may hold anything.

        For a systematic code, it fills in the first k rows of a writable, contiguous array and
        returns those; it copies anything else first.
        """
        rows, source = self._code._ends(packets)
        self._steps.run(rows, source)
        return source


def packet_rules(code: PacketCode) -> _kernels.PacketRules:
    return code._rules


def _rows_of(data: Any, count: int, writable: bool) -> Packets:
    if isinstance(data, list | tuple) and all(isinstance(row, bytes | bytearray) for row in data):
        if len(data) != count or len(set(map(len, data))) > 1:
            raise InputError(f"give {count} packets of one size")
        data = bytearray().join(data)
    if isinstance(data, bytes | bytearray | memoryview):
        flat = np.frombuffer(data if memoryview(data).c_contiguous else bytes(data), np.uint8)
        if len(flat) % count:
            raise InputError(f"{len(flat)} bytes do not divide into {count} packets")
        data = flat.reshape(count, len(flat) // count)
    if not isinstance(data, np.ndarray) or data.dtype != np.uint8 or data.shape[:-1] != (count,):
        raise InputError(f"give all {count} packets, as rows of uint8 or as a list of bytes")
    return np.ascontiguousarray(data) if data.flags.writeable or not writable else data.copy()
