"""Random small subgroups of a permutation group that may be far too large to list."""

from collections.abc import Sequence
from random import Random

from stopset.algebra import permutations
from stopset.algebra.permutations import Permutation

_TRIES = 60


class SubgroupSampler:
    def __init__(self, generators: Sequence[Permutation], rng: Random) -> None:
        self._rng = rng
        self._elements = permutations.random_elements(generators, rng) if generators else None

    def _small_element(self, max_order: int) -> Permutation | None:
        """A random element's power, of an order from 2 to `max_order`; low orders are favoured."""
        assert self._elements
        element = next(self._elements)
        order = permutations.order(element)
        divisors = [d for d in range(2, max_order + 1) if order % d == 0]
        if not divisors:
            return None
        wanted = self._rng.choices(divisors, [1 / d for d in divisors])[0]
        return permutations.power(element, order // wanted)

    def sample(self, max_order: int) -> list[Permutation]:
        """Up to three generators of a subgroup of at most this order; none if none is found."""
        generators: list[Permutation] = []
        order = 1
        for _ in range(self._rng.choice([1, 2, 2, 2, 3]) if self._elements else 0):
            for _ in range(_TRIES):
                if (element := self._small_element(max_order)) is None:
                    continue
                found = permutations.elements([*generators, element], max_order)
                if found is not None and len(found) >= order:
                    generators.append(element)
                    order = len(found) + 1
                    break
        return generators
