"""The union bound on maximum-likelihood decoding of erasures."""

from collections.abc import Sequence
from math import exp, fsum, log

from stopset.codes.check_matrix import CheckMatrix
from stopset.distance.codeword_methods import Codewords
from stopset.runtime.run import Run

_MAX_DIMENSION, _MAX_LENGTH = 28, 1024


def erasure_union_bound(
    matrix: CheckMatrix, probabilities: Sequence[float], run: Run
) -> list[tuple[float, float]] | None:
    """Upper bounds on the frame and bit error rates, or None if the weights are too many to count.

    ML decoding leaves a bit erased exactly if a codeword through it is erased whole.
    """
    n = matrix.n
    if n > _MAX_LENGTH or min(matrix.k, matrix.rank) > _MAX_DIMENSION:
        return None
    counts = Codewords(matrix, run).distribution(n)
    bounds = []
    for p in probabilities:
        chances = {
            w: exp(min(log(count) + w * log(p), log(n)))
            for w, count in enumerate(counts)
            if w and count and p
        }
        erased_share = fsum(w * chance for w, chance in chances.items()) / n
        bounds.append((min(1.0, fsum(chances.values())), min(p, erased_share) / 2))
    return bounds
