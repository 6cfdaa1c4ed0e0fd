"""The native loops. They trust their arguments, release the GIL, and stop when `poll` says so."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

_Poll = Callable[[float], bool]
_Sets = Sequence[Sequence[int]]
_Rest = tuple[list[list[int]], int]  # the units that are left, and the steps taken

class Graph:
    """A binary matrix with `n` columns, given by the columns of each row."""

    def __init__(self, n: int, rows: _Sets, /) -> None: ...
    def __getstate__(self) -> tuple[int, list[int], list[int]]: ...

class Logicals:
    """The rows of which a logical operator flips one; see logicals.hpp."""

    def __init__(self, rows: Graph, triples: bool, /) -> None: ...
    def __getstate__(self) -> tuple[int, list[int], list[int], bool]: ...

class Wanted:
    """Which sets an enumeration counts; `sink` gets them in batches and answers whether to stop."""

    def __init__(
        self,
        parity: bool,
        minimal: bool,
        min_size: int,
        max_size: int,
        sink: Callable[[list[list[int]]], bool] | None,
        logicals: Logicals | None = None,
    ) -> None: ...

class Slice:
    """Some units of a search tree, and when to pause; see unit_pool.hpp."""

    def __init__(
        self, units: _Sets, threads: int, seconds: float, steps: int, shallow: bool, poll: _Poll, /
    ) -> None: ...

class PatternOrbits:
    """Orbits of sets of columns. Its length is their number."""

    def __len__(self) -> int: ...
    def counts(self) -> dict[int, int]:
        """The sets of each size, in all orbits together."""

    def surviving(self, group: _Sets, rows: Graph, /) -> PatternOrbits:
        """Each set of the orbits that is a stopping set of the rows, as an orbit of its own."""

    def leaders(self) -> list[list[int]]: ...

def gathered(sets: Graph, group: _Sets, /) -> PatternOrbits: ...
def stopping_orbits(
    rows: Graph,
    code: Graph,
    with_codewords: bool,
    group: _Sets,
    max_size: int,
    most: int,
    max_work: int,
    threads: int,
    poll: _Poll,
    /,
) -> tuple[PatternOrbits, PatternOrbits, bool, int] | None:
    """The stopping sets of `rows` without and with a word of the code; see stopping_orbits.cpp."""

class Cover:
    """A cover problem under a group, listed without its identity; see set_cover.cpp."""

    def __init__(
        self, n: int, group: _Sets, seed: int, spread: _Sets, stencil: _Sets, avoiding: bool, /
    ) -> None: ...
    def add_candidates(self, items: Graph, /) -> None: ...
    def add_some_candidates(self, words: Graph, most: int, seed: int, /) -> None: ...
    def add_products(self, firsts: _Sets, seconds: _Sets, poll: _Poll, /) -> bool: ...
    def add_patterns(self, patterns: _Sets, odd: bool, price: int, /) -> None: ...
    def add_orbits(self, orbits: PatternOrbits, prices: Sequence[int], /) -> None: ...
    def weigh_afresh(self, growth: int, /) -> None: ...
    def add_subsets(self, size: int, poll: _Poll, /) -> bool: ...
    def choose(self, items: _Sets, /) -> None: ...
    def search(self, limit: int, until: int, poll: _Poll, /) -> tuple[int, list[int], bool]:
        """-1 if covered, -2 if unfinished, or 0 with a pattern beyond cover and its oddness."""

    def chosen(self) -> list[list[int]]: ...
    def closest(self) -> tuple[list[list[int]], int]: ...
    def work(self) -> int: ...

class ErasureRules:
    """Rows, the permutations to try them under, and the most guesses: n of them make it ML."""

    def __init__(
        self, graph: Graph, permutations: _Sets, guesses: int, punctured: Sequence[int], /
    ) -> None: ...
    def decode(
        self, words: NDArray[np.int8], outcomes: NDArray[np.int32], threads: int, poll: _Poll, /
    ) -> bool:
        """Fill in the words, and for each write whether it fits a codeword, and the iterations."""

    def simulate(
        self, probability: float, seed: int, first: int, count: int, threads: int, poll: _Poll, /
    ) -> list[int] | None:
        """The sums over some frames; see frames.hpp."""

class Channel:
    """Noise on the zero codeword, biased towards the rows of `traps`; see channel.hpp."""

    def __init__(
        self, gaussian: bool, noise: float, punctured: Sequence[int], traps: Graph, bias: float, /
    ) -> None: ...
    def frame(self, seed: int, number: int, /) -> list[float]: ...

class BeliefRules:
    """Sum-product or min-sum. A period is 0 at a codeword, and -1 if nothing repeats."""

    def __init__(
        self,
        graph: Graph,
        min_sum: bool,
        scale: float,
        clip: float,
        iterations: int,
        limit_grows: bool,
        /,
    ) -> None: ...
    def decode(
        self, llrs: NDArray[np.float32], outcomes: NDArray[np.int32], threads: int, poll: _Poll, /
    ) -> bool:
        """Replace the ratios by the last beliefs; write the unsatisfied checks and iterations."""

    def trace(self, beliefs: NDArray[np.float32], poll: _Poll, /) -> tuple[int, int]:
        """From the ratios in row 0, fill a row for each iteration. Their number, and the period."""

    def simulate(
        self, channel: Channel, seed: int, first: int, count: int, threads: int, poll: _Poll, /
    ) -> tuple[int, list[tuple[int, float, int, int, int]]] | None:
        """All iterations, and the failures: frame, weight, period, wrong bits, odd checks."""

class Trellis:
    """Modules of edges (from, to, input, outputs); each section's module, and its own columns."""

    def __init__(
        self, modules: Sequence[_Sets], kinds: Sequence[int], columns: _Sets, /
    ) -> None: ...

class Turbo:
    def __init__(
        self, first: Trellis, second: Trellis, input_columns: Sequence[int], /
    ) -> None: ...
    def search(
        self,
        interleaver: Sequence[int],
        wanted: Wanted,
        max_ones: int,
        first_only: bool,
        slice: Slice,
        /,
    ) -> tuple[_Rest, list[int], list[int]]:
        """The sets of each size with few enough inputs, and the least set."""

    def without(self, unsent: Sequence[int], /) -> Turbo:
        """These sorted columns count 0. Only the sink gets them, at the end of each set."""

class PuncturingWalk:
    """A local search for as many unsent ones among the `parities`, which spare the sets."""

    def __init__(self, parities: Sequence[int], unsent: Sequence[int], seed: int, /) -> None: ...
    def add(self, sets: _Sets, /) -> None: ...
    def reach(self, goal: int, steps: int, /) -> bool:
        """Whether each set now has so many columns that are sent."""

    @property
    def unsent(self) -> list[int]:
        """In rising order."""

class TurboRules:
    """Like ErasureRules. It guesses up to `cap` iterations, or not at all if that is 0."""

    def __init__(
        self, turbo: Turbo, interleaver: Sequence[int], cap: int, fifo: bool, ml: ErasureRules, /
    ) -> None: ...
    def decode(
        self, words: NDArray[np.int8], outcomes: NDArray[np.int32], threads: int, poll: _Poll, /
    ) -> bool: ...
    def simulate(
        self, probability: float, seed: int, first: int, count: int, threads: int, poll: _Poll, /
    ) -> list[int] | None: ...

class Schedule:
    @property
    def xors(self) -> int: ...
    def run(self, given: NDArray[np.uint8], written: NDArray[np.uint8], /) -> None: ...

class PacketRules:
    """Packet i is `points[i]`; those rise in weight."""

    def __init__(
        self,
        r: int,
        m: int,
        points: Sequence[int],
        k: int,
        systematic: bool,
        recurse: bool,
        permute: bool,
        partial: bool,
        eliminate: bool,
        /,
    ) -> None: ...
    def encoder(self) -> Schedule: ...
    def plan(self, received: NDArray[np.bool_], /) -> tuple[int, Schedule | None]:
        """How many more packets are needed at least; if none, also the way to the source."""
    def decode_directly(
        self, received: NDArray[np.bool_], given: NDArray[np.uint8], source: NDArray[np.uint8], /
    ) -> int: ...
    def simulate(
        self, extra: float, seed: int, first: int, count: int, threads: int, poll: _Poll, /
    ) -> list[int] | None:
        """For a negative `extra`, the bad bits are the extra packets that a frame needs."""

class TrapClass:
    """`odd_limit` gives for each bit the most odd checks that it may have as a member."""

    def __init__(
        self,
        max_size: int,
        max_odd: int,
        elementary: bool,
        odd_limit: Sequence[int],
        has_four_cycles: bool,
        /,
    ) -> None: ...

def count_traps(
    graph: Graph,
    wanted: TrapClass,
    orbits: _Sets,
    min_size: int,
    sink: Callable[[list[list[int]]], bool] | None,
    slice: Slice,
    /,
) -> tuple[_Rest, dict[tuple[int, int, int, int], int]]:
    """The tally (see trapping_sets.cpp). The sink gets each root first."""

def grow_traps(
    graph: Graph,
    wanted: TrapClass,
    orbits: _Sets,
    least_ring: int,
    sink: Callable[[list[list[int]]], bool] | None,
    slice: Slice,
    /,
) -> tuple[_Rest, dict[tuple[int, int, int, int], int]]:
    """The same for one size, from cycles. With symmetry, the sink may get a set several times."""

class LiftTask:
    def __init__(
        self,
        rows: int,
        columns: _Sets,
        size: int,
        girth: int,
        distance: int,
        stopping_distance: int,
        traps: _Sets,
        /,
    ) -> None: ...

class FrameSymmetry:
    def __init__(
        self, in_forest: Sequence[int], twin: Sequence[int], alike: int, rows_alike: bool, /
    ) -> None: ...

class Turn:
    def __init__(self, order: int, unit: int, sources: Sequence[int], /) -> None: ...

def exhaust_lifts(
    task: LiftTask, symmetry: FrameSymmetry, slice: Slice, /
) -> tuple[_Rest, list[int] | None]:
    """The shifts of the first lift in these units, column by column; see lift_tree.hpp."""

def attempt_lift(
    task: LiftTask,
    row_factors: Sequence[int],
    turn: Turn | None,
    lowest_first: bool,
    seed: int,
    patience: int,
    poll: Callable[[float], bool],
    /,
) -> tuple[list[int] | None, int]:
    """The shifts and the steps taken: by orbits of a turn, by products, or else by exchange."""

def count_failures(
    graph: Graph,
    basis: Graph,
    sent: Sequence[int],
    guesses: int,
    size: int,
    threads: int,
    poll: _Poll,
    /,
) -> int | None:
    """The patterns of one size that peeling with so many guesses does not decode."""

def hitting_sets(
    graph: Graph, size: int, most: int, poll: _Poll, /
) -> tuple[list[list[int]], int] | None:
    """Some sets of up to `size` columns that meet every row, if there are any, and the work."""

class Multicover:
    """Words, given by their coordinates, and needs that each demand some of their `options`.

    Those are sets of words, one after another, each in whole little-endian machine words.
    """

    def __init__(
        self, vectors: Sequence[int], rank: int, options: bytes, demands: Sequence[int], /
    ) -> None: ...
    def search(
        self,
        chosen: Sequence[int],
        free: Sequence[int],
        room: int,
        max_work: int,
        dives: int,
        poll: _Poll,
        /,
    ) -> tuple[bool | None, list[int], int, float] | None:
        """Whether `room` free words can meet the needs and reach the rank; which; the work; 0.

        If `max_work` does not tell: None, words of which one must be taken, the work, and a
        forecast of the whole work from so many random `dives`.
        """

def force_portable(on: bool, /) -> None:
    """Use the portable instructions even where AVX2 is present."""

def reduce_rows(
    data: bytes, words: int, order: Sequence[int], poll: _Poll, /
) -> tuple[list[int], bytes] | None:
    """The pivots and the rows of the reduced echelon form."""

def rank(graph: Graph, poll: _Poll, /) -> int | None:
    """The rank over GF(2)."""

def independent_columns(graph: Graph, /) -> list[int]:
    """As many as the rank."""

def triangulate(graph: Graph, /) -> tuple[list[tuple[int, int]], list[int]]:
    """Columns in the order of peeling, each with its row; and those that it had to set aside."""

def grow_edges(n: int, m: int, degree: int, seed: int, /) -> list[list[int]]:
    """The rows of a matrix by progressive edge growth."""

def root_order(graph: Graph, /) -> list[int]:
    """The columns by falling degree, in a good order for the root of a sparse search."""

def search_tree(
    graph: Graph,
    wanted: Wanted,
    dense: bool,
    first_only: bool,
    members: Sequence[int],
    cubes: _Sets,
    unsent: Sequence[int],
    order: Sequence[int],
    slice: Slice,
    /,
) -> tuple[_Rest, dict[tuple[int, int, int], int], tuple[list[int], list[int]]]:
    """The tally (see tree.hpp), and the first set after its path."""

def hunt(
    graph: Graph,
    parity: bool,
    eliminating: bool,
    seed: int,
    first_trial: int,
    trials: int,
    threads: int,
    poll: _Poll,
    logicals: Logicals | None,
    /,
) -> tuple[bool, int, list[int], int]:
    """Whether all trials ran; the first with the smallest set, and that set; and no effort."""

def shrink(graph: Graph, columns: Sequence[int], /) -> list[int]:
    """A minimal stopping set within these columns, or none."""

def grow_sets(
    graph: Graph,
    parity: bool,
    roots: Sequence[int],
    width: int,
    below: int,
    most_effort: int,
    seed: int,
    first_trial: int,
    trials: int,
    threads: int,
    poll: _Poll,
    logicals: Logicals | None,
    /,
) -> tuple[bool, int, list[int], int]:
    """The same for beam searches, with their effort in steps of about 10 ns."""

def encode_inputs(
    graph: Graph,
    parity: bool,
    widest_gap: int,
    seed: int,
    first_trial: int,
    trials: int,
    threads: int,
    poll: _Poll,
    /,
) -> tuple[bool, int, list[int], int]:
    """The same for single inputs of sparse encoders."""

def weight_distribution(
    basis: Graph, first: int, blocks: int, threads: int, poll: _Poll, /
) -> list[int] | None:
    """The number of words of each weight in some blocks of 2^18 words of a span."""

def lightest_in_window(
    generator: Graph,
    window: Sequence[int],
    ones: int,
    max_size: int,
    slice: Slice,
    logicals: Logicals | None,
    /,
) -> tuple[_Rest, list[int]]:
    """The lightest word within `max_size`."""

def count_in_window(
    graph: Graph,
    wanted: Wanted,
    generator: Graph,
    window: Sequence[int],
    windows: Graph,
    index: int,
    shifts: int,
    ones: int,
    slice: Slice,
    /,
) -> tuple[_Rest, list[int]]:
    """By weight, the words that no other pass counts."""

def girth(graph: Graph, poll: _Poll, /) -> int | None:
    """The length of a shortest cycle, or 0."""

def closed_walks(graph: Graph, max_half: int, threads: int, poll: _Poll, /) -> list[int] | None:
    """Entry h is 2h times the number of cycles of length 2h, below twice the girth."""
