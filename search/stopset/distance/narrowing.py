"""Closing the gap between the bounds on a smallest stopping set or a lightest codeword."""

from collections.abc import Iterable

from stopset.codes.check_matrix import CheckMatrix, Row, on_columns, rank_of
from stopset.codes.puncturing import Transmitted, unsent_codeword
from stopset.distance.bracket import Bracket
from stopset.distance.codeword_methods import Codewords
from stopset.distance.earlier_steps import earlier_find, earlier_size
from stopset.distance.random_search import Hunt, SparseHunt
from stopset.distance.tree_search import Level, TreeSearch, is_dense
from stopset.distance.weight_distribution import round_up
from stopset.errors import Stopped, require_integer
from stopset.runtime.run import Run

_FIRST_HUNT = 5000  # microseconds
_HUNT_SHARE = 0.25  # of the exact search's work
# On a sparse matrix that share is larger while the exact search is far from the upper bound (by
# this factor of work, or by the time limit), once a size has taken it so many microseconds.
_FAR_SHARE, _FAR, _WARM = 2.0, 200, 50_000


def narrow(bracket: Bracket, run: Run) -> None:
    """Run the native searches until the bracket is settled or the run expires."""
    n = bracket.largest
    if not bracket.parity:
        bracket.offer(largest_stopping_set(bracket.matrix))
        if bracket.witness is None:
            return bracket.raise_lower(n + 1)
        if bracket.unsent:
            bracket.offer(largest_stopping_set(bracket.matrix, bracket.unsent))
            if bracket.upper == 0:
                return None
        return _by_tree(bracket, frozenset(range(4)), run)
    with run.until_stopped():
        codewords = Codewords(bracket.matrix, run)
        if codewords.only_zero:
            bracket.raise_lower(n + 1)
        elif bracket.unsent:
            _sent_codewords(bracket, codewords, run)
        elif codewords.suits_tree():
            _by_tree(bracket, codewords.residues(), run)
        else:
            _by_windows(bracket, codewords, run)


def weight_bracket(matrix: CheckMatrix, part: Run, below: int | None = None) -> Bracket:
    """What a part of a run finds out about the minimum distance."""
    bracket = Bracket(matrix, True, part, below)
    narrow(bracket, part)
    return bracket


def quick_witness(matrix: CheckMatrix, parity: bool, unsent: frozenset[int], part: Run) -> Row:
    """The smallest set that some milliseconds of random trials find, or nothing."""
    bracket = Bracket(matrix, parity, part, unsent=unsent)
    (Hunt if is_dense(matrix) else SparseHunt)(bracket, part).start(_FIRST_HUNT)
    return bracket.witness or ()


def proved_distance(matrix: CheckMatrix, goal: int, run: Run) -> int:
    """A lower bound on the stopping distance. The search ends once it is known if `goal` is one."""
    bracket = Bracket(matrix, False, run.part(), below=goal, any_will_do=True)
    narrow(bracket, run)
    return min(bracket.lower, goal)


def has_distance(matrix: CheckMatrix, distance: int, run: Run) -> bool:
    """Whether the matrix is proved, within the run, to have no stopping set below `distance`."""
    return proved_distance(matrix, distance, run) >= min(distance, matrix.n + 1)


def light_codeword(matrix: CheckMatrix, max_weight: int, run: Run) -> Row | None:
    """A non-zero codeword of at most this weight, or None once it is proved that there is none."""
    bracket = Bracket(matrix, True, run.part(), below=max_weight + 1, any_will_do=True)
    narrow(bracket, run)
    if bracket.witness and len(bracket.witness) <= max_weight:
        return bracket.witness
    if not bracket.settled:
        raise Stopped
    return None


def possible_orders(matrix: CheckMatrix, max_distance: int | None, run: Run) -> int:
    """No check matrix of the code has a stopping distance above this, nor is one asked for."""
    last = matrix.n
    if max_distance is not None:
        last = min(last, require_integer("the largest distance", max_distance, 1))
    return min(last, weight_bracket(matrix, run.part(time_limit=min(5, run.remaining / 4))).ceiling)


def largest_stopping_set(matrix: CheckMatrix, within: Iterable[int] | None = None) -> set[int]:
    """What peeling leaves of these columns, or of all: the union of their stopping sets."""
    erased = set(range(matrix.n) if within is None else within)
    left = [len(row if within is None else erased.intersection(row)) for row in matrix.rows]
    ready = [i for i, count in enumerate(left) if count == 1]
    while ready:
        for j in erased.intersection(matrix.rows[ready.pop()]):
            erased.remove(j)
            for i in matrix.columns[j]:
                left[i] -= 1
                if left[i] == 1:
                    ready.append(i)
    return erased


def _sent_codewords(bracket: Bracket, codewords: Codewords, run: Run) -> None:
    """Elimination would fill in a sparse matrix, so that keeps its punctured columns."""
    matrix, poll = bracket.matrix, run.poll("eliminating")
    stuck = largest_stopping_set(matrix, bracket.unsent)  # any codeword among them lies in it
    if stuck and rank_of(on_columns(matrix, sorted(stuck)), poll) < len(stuck):
        return bracket.offer(unsent_codeword(matrix, poll))
    bracket.raise_lower(1)
    if bracket.settled:
        return None
    if codewords.suits_tree():
        return _by_tree(bracket, frozenset(range(4)), run)
    transmitted = Transmitted(matrix, poll)
    inner = Bracket(transmitted.matrix, True, run, bracket.ceiling)
    narrow(inner, run)
    if inner.witness:
        bracket.offer(transmitted.completed(inner.witness))
    return bracket.raise_lower(inner.lower)


def _by_tree(bracket: Bracket, residues: frozenset[int], run: Run) -> None:
    tree = TreeSearch(bracket.matrix, bracket.parity, run, bracket.unsent)

    def search(size: int) -> Level:
        level = tree.search(size, first_only=True)
        bracket.offer(level.first)
        if level.finished and not level.first:
            bracket.raise_lower(round_up(size + 1, residues))
        return level

    hunt = Hunt(bracket, run) if tree.dense else SparseHunt(bracket, run)
    bracket.raise_lower(round_up(1, residues))
    if not tree.dense:
        bracket.offer(earlier_find(bracket, run))
    while size := earlier_size(tree, run, bracket.lower - 1, bracket.ceiling - 1, first_only=True):
        search(size)
    if hunt.is_long:
        tree.find_circulants()
        hunt.use(tree.generators)
    hunt.start(_FIRST_HUNT)
    spell = 1e6
    while not bracket.settled and not run.expired:
        size = tree.next_size(bracket.lower - 1, bracket.ceiling - 1)
        while size % 4 not in residues:
            size -= 1
        hunt.use(tree.generators)
        if tree.seconds_for(size) > 2 * run.horizon + 1:
            hunt.spend(spell)  # the lower bound cannot rise in the time that is left
            spell = min(2 * spell, 4e6 + 5e5 * run.threads * run.remaining)
            continue
        # The first sizes of a long code cost a step a column, and are too quick to wait for trials.
        work = search(size).work - (bracket.matrix.n if hunt.is_long and not tree.generators else 0)
        goal = bracket.ceiling - 1
        far = tree.growth_to(goal) > _FAR or tree.seconds_for(goal) > run.horizon
        worth_more = far and work > _WARM and not (tree.dense or bracket.is_capped)
        hunt.spend((_FAR_SHARE if worth_more else _HUNT_SHARE) * max(work, 0))


def _by_windows(bracket: Bracket, codewords: Codewords, run: Run) -> None:
    columns = set(bracket.matrix.columns)
    # A word of weight 1 is a zero column, and one of weight 2 a repeated column.
    if not (() in columns or run.expired):
        bracket.raise_lower(min(3 if len(columns) == bracket.matrix.n else 2, bracket.ceiling))
    hunt = Hunt(bracket, run)
    hunt.start(_FIRST_HUNT)

    def search_below(ceiling: int) -> None:
        windows = codewords.windows
        windows.plan(ceiling)
        for step in windows.passes():
            finished, word = windows.lightest(step, bracket.ceiling - 1)
            bracket.offer(word)
            if finished:
                bracket.raise_lower(min(step.bound, bracket.ceiling))
            hunt.spend(_HUNT_SHARE * step.sums / 1000)
            if bracket.settled or not finished or step.bound >= ceiling:
                return

    if not bracket.settled and codewords.suits_listing(bracket.ceiling):
        if weights := codewords.first_weights(bracket.ceiling, by_listing=True):
            search_below(weights[-1] + 1)
        if not bracket.settled:
            counts = codewords.distribution(bracket.ceiling - 1)
            present = (w for w, count in enumerate(counts) if w and count)
            bracket.raise_lower(next(present, len(counts)))
    if not bracket.settled:
        search_below(bracket.ceiling)
