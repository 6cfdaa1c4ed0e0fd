"""The choice of a method for questions about codewords."""

from bisect import bisect_right
from functools import cached_property

from stopset.algebra import gf2
from stopset.codes.check_matrix import CheckMatrix, rank_of, row_basis
from stopset.distance import weight_distribution
from stopset.distance.brouwer_zimmermann import Windows
from stopset.distance.tree_search import is_dense
from stopset.runtime.run import Run

_MAX_ELIMINATION = 10**11  # rows × rows × columns
_MAX_RANKED = 50_000  # rows, up to which a sparse matrix's rank is quick
_MAX_LISTED_DIMENSION = 44
_FEW_SUMS, _QUICK_LISTING, _LONG_SEARCH = 2**26, 2**22, 2**33  # in words that are visited
_MAX_SPARSE_DIMENSION = 48  # beyond this, windows lose to the tree on a sparse matrix


class Codewords:
    """What the methods need to know about a code, each worked out when first asked for."""

    def __init__(self, matrix: CheckMatrix, run: Run) -> None:
        self._matrix, self._run = matrix, run
        self._sparse = not is_dense(matrix)
        self._too_large = self._sparse and matrix.m**2 * matrix.n > _MAX_ELIMINATION

    @cached_property
    def _dual_basis(self) -> dict[int, int]:
        return row_basis(self._matrix, self._run.poll("eliminating"))

    @cached_property
    def _rank(self) -> int:
        if self._sparse:
            return rank_of(self._matrix, self._run.poll("eliminating"))
        return len(self._dual_basis)

    @property
    def _k(self) -> int:
        return self._matrix.n - self._rank

    @property
    def only_zero(self) -> bool:
        """Whether the code is known to have no word but zero."""
        n, m = self._matrix.n, self._matrix.m
        return n <= m and (m <= _MAX_RANKED or not self._too_large) and self._k == 0

    @property
    def _is_even(self) -> bool:
        matrix = self._matrix
        if all(len(column) % 2 for column in matrix.columns):
            return True
        if matrix.m > _MAX_RANKED:
            return False
        more = CheckMatrix.from_rows(matrix.n, [*matrix.rows, range(matrix.n)])
        return rank_of(more, self._run.poll("eliminating")) == self._rank

    @cached_property
    def windows(self) -> Windows:
        return Windows(self._matrix.n, self._dual_basis, self._run)

    def suits_tree(self) -> bool:
        return self._too_large or (
            self._sparse and self._k > _MAX_SPARSE_DIMENSION and 2**self._rank > _FEW_SUMS
        )

    def residues(self) -> frozenset[int]:
        """Possible weights modulo 4, as far as they are cheap to tell on a sparse matrix."""
        return frozenset(range(0, 4, 2 if self._is_even else 1))

    @property
    def _listed_words(self) -> int:
        """The number of words in the smaller of the code and its dual."""
        return 1 << min(self._k, len(self._dual_basis))

    def suits_listing(self, ceiling: int) -> bool:
        """Whether listing the code or its dual is the quickest way to the lighter words."""
        words = self._listed_words
        if words > 2**_MAX_LISTED_DIMENSION:
            return False
        # The windows never visit the zero word.
        return words <= _QUICK_LISTING or words - 1 <= self.windows.plan(ceiling)

    def first_weights(self, ceiling: int, by_listing: bool) -> list[int]:
        """Rising weights up to which the windows should go before a long search below `ceiling`.

        Listing gives nothing until it ends, and a count of heavy words is slow to finish the light
        ones. So a small share of the work goes to the light words first.
        """
        whole = self._listed_words if by_listing else min(self.windows.plan(ceiling), _LONG_SEARCH)
        if whole <= _FEW_SUMS:
            return []
        # A sixteenth of the whole, an eighth of that, and so on.
        allowances = (whole >> bits for bits in range(4, whole.bit_length() - 16, 3))
        weights = {bisect_right(range(2, ceiling), x, key=self.windows.plan) for x in allowances}
        return sorted(weights - {0})

    def distribution(self, max_weight: int) -> list[int]:
        n = self._matrix.n
        if 2 * self._k <= n:
            generator = gf2.null_space(self._dual_basis, n).values()
            return weight_distribution.distribution(n, generator, self._run)[: max_weight + 1]
        dual_counts = weight_distribution.distribution(n, self._dual_basis.values(), self._run)
        return weight_distribution.macwilliams(dual_counts, max_weight, self._run)
