"""Brute force straight from the definitions, and the random matrices to compare it on."""

from collections import Counter
from itertools import combinations
from random import Random

from hypothesis import strategies as st

from stopset import CheckMatrix
from stopset.artifacts import documents
from stopset.verify.claims import check_solution


def is_stopping(rows, columns):
    return all(len(set(row) & set(columns)) != 1 for row in rows)


def is_codeword(rows, columns):
    return all(len(set(row) & set(columns)) % 2 == 0 for row in rows)


def all_sets(matrix, of="stopping", max_size=None, minimal=False):
    rows = [sum(1 << j for j in row) for row in matrix.rows]
    allowed = (lambda ones: ones != 1) if of == "stopping" else (lambda ones: ones % 2 == 0)
    found = []
    for size in range(1, (max_size or matrix.n) + 1):
        for columns in combinations(range(matrix.n), size):
            mask = sum(1 << j for j in columns)
            if all(allowed((row & mask).bit_count()) for row in rows):
                found.append(columns)
    if minimal:
        found = [s for s in found if not any(set(t) < set(s) for t in found)]
    return found


def codewords(matrix):
    return {frozenset(), *map(frozenset, all_sets(matrix, "codewords"))}


def peel(rows, erased):
    left = set(erased)
    while solved := {j for row in rows if len(left & set(row)) == 1 for j in left & set(row)}:
        left -= solved
    return left


def by_size(sets):
    return dict(Counter(map(len, sets)))


def row_space(rows):
    words = {frozenset()}
    for row in rows:
        words |= {word ^ frozenset(row) for word in words}
    return words


def shuffled(matrix, seed=0):
    rng = Random(seed)
    places = rng.sample(range(matrix.n), matrix.n)
    rows = [[places[j] for j in row] for row in matrix.rows]
    return CheckMatrix.from_rows(matrix.n, rng.sample(rows, len(rows)))


@st.composite
def matrices(draw, max_n=10, max_m=8):
    """Of any density, with zero and repeated rows and columns now and then."""
    rng = Random(draw(st.integers(0, 2**32)))
    n, m = rng.randint(1, max_n), rng.randint(0, max_m)
    density = rng.choice([0.15, 0.3, 0.5, 0.5, 0.7])
    columns = [[i for i in range(m) if rng.random() < density] for _ in range(n)]
    if rng.random() < 0.15:
        columns[rng.randrange(n)] = rng.choice([[], columns[0]])
    rows = [[j for j in range(n) if i in columns[j]] for i in range(m)]
    if rows and rng.random() < 0.2:
        rows.append(rng.choice([[], rows[0]]))
    return CheckMatrix.from_rows(n, rows)


@st.composite
def regular_matrices(draw):
    """Three ones in each column, which has a kernel of its own."""
    rng = Random(draw(st.integers(0, 2**32)))
    n, m = rng.randint(6, 13), rng.randint(5, 11)
    return CheckMatrix.from_rows(m, [rng.sample(range(m), 3) for _ in range(n)]).transposed()


@st.composite
def symmetric_matrices(draw):
    """Shuffled blocks of circulants, some with a reflection too, and a few fixed columns."""
    rng = Random(draw(st.integers(0, 2**32)))
    size = rng.randint(2, 7)
    blocks, fixed = rng.randint(1, 11 // size), rng.randint(0, 1)
    signs = rng.choice([[1], [1, -1]])
    n, rows = size * blocks + fixed, []
    for _ in range(rng.randint(1, 2)):
        first = rng.sample(range(n), rng.randint(2, min(n, 5)))
        rows += [
            [j if j >= n - fixed else j - j % size + (sign * j + shift) % size for j in first]
            for shift in range(size)
            for sign in signs
        ]
    return shuffled(CheckMatrix.from_rows(n, rows), rng.random())


def any_matrices():
    return st.one_of(matrices(), regular_matrices(), symmetric_matrices())


@st.composite
def spread_out(draw, small):
    """A small matrix, a copy with its columns and rows on both sides of the word boundaries, and
    the new place of each column. Each added column has a row to itself, so it is in no set."""
    matrix, rng = draw(small), Random(draw(st.integers(0, 2**32)))
    n = draw(st.sampled_from([63, 64, 65, 127, 128, 129, 200]))
    edges = [j for j in (0, 62, 63, 64, 65, 126, 127, 128, n - 1) if j < n]
    places = list(dict.fromkeys(rng.sample(edges, len(edges)) + rng.sample(range(n), n)))
    places, others = places[: matrix.n], places[matrix.n :]
    rows = [[places[j] for j in row] + rng.sample(others, rng.randint(0, 3)) for row in matrix.rows]
    rows += [[j] for j in others]
    return matrix, CheckMatrix.from_rows(n, rng.sample(rows, len(rows))), places


kinds = st.sampled_from(["stopping", "codewords"])


def report_on(matrix, result, change=lambda document: None):
    """What the checker says of a result's solution file, after a change to it."""
    document = documents.build(matrix, None, result, True)
    change(document)
    return check_solution(document)
