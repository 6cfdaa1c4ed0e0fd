"""The channels, and what a point means for each."""

from collections.abc import Sequence

from stopset import _kernels
from stopset.codes.check_matrix import CheckMatrix, Row
from stopset.codes.limits import MAX_SIDE
from stopset.errors import InputError, require_number, require_probability

# Each channel, and the name of its points.
CHANNELS = {
    "erasure": "erasure probability",
    "awgn": "Eb/N0 in dB",
    "bsc": "crossover probability",
    "packets": "packets received beyond k",
}


def checked_point(channel: str, point: object) -> float:
    if channel == "erasure":
        return require_probability(point)
    if channel == "packets":
        extra = require_number("the number of extra packets", point, 0, MAX_SIDE)
        if not extra.is_integer():
            raise InputError(f"a point is a whole number of extra packets, not {extra}")
        return extra
    least, most = (-100, 100) if channel == "awgn" else (0, 0.5)
    return require_number(f"the {CHANNELS[channel]}", point, least, most)


def true_rate(matrix: CheckMatrix) -> float:
    """The code's dimension over the bits that are sent."""
    sent = matrix.n - len(matrix.punctured)
    if not (matrix.k and sent):
        raise InputError("Eb/N0 needs a code that carries a bit, and sends one")
    return matrix.k / sent


def noisy_channel(
    matrix: CheckMatrix, channel: str, point: float, traps: Sequence[Row] = (), bias: float = 1
) -> _kernels.Channel:
    noise = (2 * true_rate(matrix) * 10 ** (point / 10)) ** -0.5 if channel == "awgn" else point
    graph = _kernels.Graph(matrix.n, traps if noise else ())
    return _kernels.Channel(channel == "awgn", noise, matrix.punctured, graph, bias)
