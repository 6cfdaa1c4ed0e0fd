"""The points of a channel as they are written on the command line."""

from decimal import Decimal
from typing import Any

from stopset.decoding.erasure_decoder import NativeDecoder
from stopset.errors import InputError

_MAX_POINTS = 1000


def default_points(decoder: Any, channel: str | None) -> list[float]:
    from stopset.packets.packet_code import PacketCode

    if isinstance(decoder, PacketCode):
        last = min(decoder.n - decoder.k, 8 if decoder.name in ("auto", "ml") else decoder.k // 4)
        return list(range(0, last + 1, 1 + last // 12))
    if channel == "bsc":
        return [step / 100 for step in range(1, 9)]
    if not isinstance(decoder, NativeDecoder):
        return [step / 2 for step in range(1, 7)]
    matrix = decoder.matrix
    unsent = len(matrix.punctured)
    capacity = (
        max(matrix.rank - unsent, 1) / max(matrix.n - unsent, 1)
        if unsent
        else matrix.rank / matrix.n
    )
    return [float(f"{step / 10 * capacity:.3g}") for step in range(2, 11)]


def points_of(text: str) -> list[float]:
    """Numbers and ranges FIRST:LAST:STEP, separated by commas."""
    points: list[Decimal] = []
    try:
        for word in text.split(","):
            first, *rest = map(Decimal, word.split(":"))
            last, step = rest or (first, Decimal(1))
            if not (step > 0 and (steps := (last - first) / step) >= 0):
                raise ValueError
            points += (first + i * step for i in range(int(min(steps, Decimal(_MAX_POINTS))) + 1))
    except (ArithmeticError, ValueError):
        raise InputError(
            f"write the points like 0.1,0.2 or 0.1:0.5:0.05, not like {text!r}"
        ) from None
    if len(points) > _MAX_POINTS:
        raise InputError(f"there are more than {_MAX_POINTS} points")
    return list(map(float, points))
