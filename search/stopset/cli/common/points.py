"""The points of a channel as they are written on the command line."""

import warnings
from decimal import Decimal
from typing import Any

from stopset.decoding.erasure_decoder import NativeDecoder
from stopset.errors import InputError, InputWarning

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
    try:
        points = [point for word in text.split(",") for point in _range_of(word)]
    except InputError:
        raise
    except (ArithmeticError, ValueError):
        raise InputError(
            f"write the points like 0.1,0.2 or 0.1:0.5:0.05, not like {text!r}"
        ) from None
    if len(points) > _MAX_POINTS:
        raise InputError(f"there are more than {_MAX_POINTS} points")
    return list(map(float, points))


def _range_of(word: str) -> list[Decimal]:
    first, *rest = map(Decimal, word.split(":"))
    if not rest:
        return _points(first, first, Decimal(1))
    last, step = rest
    points = _points(first, last, step)
    if len(points) < 3 and len(_points(first, step, last)) > max(1, len(points)) and step > last:
        advice = f"a range is FIRST:LAST:STEP, so for MATLAB's {word} write {first}:{step}:{last}"
        if not points:
            raise InputError(advice)
        warnings.warn(
            f"{word} gives only {' and '.join(map(str, points))}; {advice}",
            InputWarning,
            stacklevel=2,
        )
    if not points:
        raise ValueError
    return points


def _points(first: Decimal, last: Decimal, step: Decimal) -> list[Decimal]:
    if not (step > 0 and (steps := (last - first) / step) >= 0):
        return []
    return [first + i * step for i in range(int(min(steps, Decimal(_MAX_POINTS))) + 1)]
