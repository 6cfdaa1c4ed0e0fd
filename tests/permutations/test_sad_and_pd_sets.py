"""SAD sets and PD sets against brute force, and what the checker makes of them."""

import json
import shutil
import subprocess
from itertools import combinations, permutations
from pathlib import Path
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import stopset
from stopset import Budget, CheckMatrix, InputError, _kernels, load, pd_set, sad_set
from stopset.algebra import gf2
from stopset.algebra.permutations import elements, identity
from stopset.formats import permutation_files
from stopset.runtime.run import Run
from stopset.solvers.set_cover import Gaps, LocalSearch
from stopset.verify import groups, linear
from tests.reference import (
    all_sets,
    codewords,
    is_stopping,
    matrices,
    report_on,
    row_space,
    shuffled,
)

pytestmark = pytest.mark.kernels


def whole_group(matrix):
    dual = row_space(matrix.rows)
    keeps = lambda p: all(frozenset(p[j] for j in row) in dual for row in matrix.rows)  # noqa: E731
    return list(filter(keeps, permutations(range(matrix.n))))


def smallest(n, size, group, stencils, is_good):
    """The fewest elements over all stencils, or None."""
    patterns = [s for k in range(1, size + 1) for s in combinations(range(n), k)]
    best = None
    for stencil in stencils:
        covers = {
            frozenset(s for s in patterns if is_good(stencil, [p[j] for j in s])) for p in group
        }
        if len(frozenset().union(*covers)) == len(patterns):
            choices = (c for k in range(1, best or 99) for c in combinations(covers, k))
            whole = (len(c) for c in choices if len(frozenset().union(*c)) == len(patterns))
            best = next(whole, best)
    return best


def resolves(rows, pattern):
    return not is_stopping(rows, pattern)


def avoids(columns, pattern):
    return not set(columns) & set(pattern)


@st.composite
def small_codes(draw):
    """With distinct columns, and most often with some symmetry."""
    rng = Random(draw(st.integers(0, 2**32)))
    m = rng.randint(2, 4)
    columns = rng.sample(range(1, 2**m), rng.randint(m, min(6, 2**m - 1)))
    return CheckMatrix([[column >> i & 1 for column in columns] for i in range(m)])


@settings(max_examples=40)
@given(
    st.one_of(small_codes(), small_codes(), matrices(5, 4)),
    st.integers(1, 3),
    st.sampled_from(["pd", "fixed pd", "sad", "fixed sad"]),
    st.sampled_from([0, 1, 1, 2, 3]),
    st.sampled_from(["auto"] * 6 + ["native", "native", "sat", "ilp"]),
)
def test_every_answer_agrees_with_brute_force_and_is_certified(matrix, size, kind, count, solver):
    n, group = matrix.n, whole_group(matrix)
    generators = Random(n).choices(group, k=count)
    group = [identity(n), *elements(generators, 999)]
    options = {"group": generators, "solver": solver, "budget": Budget(threads=1)}
    if kind.endswith("pd"):
        words = codewords(matrix) - {frozenset()}
        stencils = [s for s in combinations(range(n), matrix.k) if all(w & set(s) for w in words)]
        stencils = stencils[-1:] if kind == "fixed pd" else stencils
        given_set = stencils[0] if kind == "fixed pd" else None
        result = pd_set(matrix, size, information_set=given_set, **options)
        expected = smallest(n, size, group, stencils, avoids)
    else:
        choices = combinations(row_space(matrix.rows), matrix.rank)
        bases = (rows for rows in choices if len(row_space(rows)) == 2**matrix.rank)
        stencils = [matrix.rows] if kind == "fixed sad" else bases
        result = sad_set(matrix, size, fixed_matrix=kind == "fixed sad", **options)
        expected = smallest(n, size, group, stencils, resolves)
    assert result.upper == expected
    if solver != "native":
        assert result.status == ("exact" if expected else "infeasible")
    assert (result.permutations or [identity(n)])[0] == identity(n)
    assert report_on(matrix, result).certified


@given(st.one_of(small_codes(), matrices(6, 4)), st.integers(0, 2**32))
def test_the_checkers_groups(matrix, seed):
    n, group, rng = matrix.n, whole_group(matrix), Random(seed)
    found = groups.automorphisms(linear.basis_of(map(gf2.pack, matrix.rows)), n)
    assert sorted(groups.elements(found, n, 999)) == group
    generators, member = rng.choices(group, k=2), rng.choice(group)
    inside = member in groups.elements(generators, n, 999)
    assert groups.contains(generators, [member], n) == inside


@given(st.integers(0, 2**32), st.sampled_from([9, 64, 65, 129]), st.integers(1, 3))
def test_sets_that_meet_every_row(instructions, seed, n, size):
    rng = Random(seed)
    points = list({0, n - 1, min(63, n - 2), *rng.sample(range(n), 6)})
    rows = [rng.sample(points, rng.randint(2, 5)) for _ in range(rng.randint(1, 7))]
    rows *= rng.choice([1, 22])
    meeting = [s for s in map(set, combinations(points, size)) if all(s & set(r) for r in rows)]
    found, _ = _kernels.hitting_sets(_kernels.Graph(n, rows), size, 10**6, gf2.never)
    assert all(len(s) <= size and all(set(s) & set(row) for row in rows) for s in found)
    assert all(any(set(s) <= whole for s in found) for whole in meeting)


@given(st.integers(0, 2**32), st.sampled_from([7, 64, 65, 129]), st.booleans())
def test_the_cover_of_a_stencil_finds_the_optimum(instructions, seed, n, avoiding):
    rng = Random(seed)
    points = list({0, n - 1, min(63, n - 2), *rng.sample(range(n), 4)})
    stencil = [rng.sample(points, 2) for _ in range(1 if avoiding else 2)]
    moves = [dict(zip(points, rng.sample(points, len(points)), strict=True)) for _ in range(8)]
    copies = [tuple(move.get(j, j) for j in range(n)) for move in moves]

    def covered(chosen):
        images = [[p[j] for j in word] for p in chosen for word in stencil]
        good = lambda s: any(len(set(s) & set(w)) == (not avoiding) for w in images)  # noqa: E731
        return list(filter(good, combinations(sorted(points), 2)))

    wanted = covered(copies)
    best = next(k for k in range(9) for c in combinations(copies, k) if covered(c) == wanted)
    search = LocalSearch(n, [], seed, Run(Budget()), stencil=stencil, avoiding=avoiding)
    search.add_products(copies, [identity(n)])
    search.add_gaps(Gaps(wanted))
    assert covered(search.find(best, 10**8, lambda _: Gaps(), lambda *_: [])) == wanted
    assert search.find(best - 1, 10**5, lambda _: Gaps(), lambda *_: []) is None


@pytest.mark.parametrize(
    ("search", "code", "size", "options", "expected"),
    [
        (pd_set, "hamming:15", 1, {}, 4),
        (pd_set, "rm:1,4", 2, {}, 3),
        pytest.param(sad_set, "hamming:8", 3, {"solver": "ilp"}, 2, marks=pytest.mark.slow),
        (sad_set, "hamming:8", 3, {"fixed_matrix": True}, 2),
    ],
)
def test_exact_answers_in_the_whole_group(search, code, size, options, expected):
    matrix = shuffled(load(code))
    result = search(matrix, size, **options)
    assert (result.status, result.upper) == ("exact", expected)
    assert report_on(matrix, result).certified


def test_three_automorphisms_serve_a_shuffled_golay_code():
    matrix = shuffled(load("golay:24"))
    result = sad_set(matrix, 7, target=3)
    assert (result.status, result.upper, len(result.rows)) == ("bounded", 3, 12)
    decoder = stopset.ErasureDecoder(
        CheckMatrix.from_rows(24, result.rows), "sad", permutations=result.permutations
    )
    assert stopset.erasure_profile(decoder, 7).counts == {}


def test_no_set_exists():
    codeword = pd_set("hamming:7", 3)
    assert load("hamming:7").is_codeword(codeword.witness)
    stuck = pd_set("bch:15,7", 3, information_set=range(7))
    too_few = pd_set("golay:23", 3, group=[], solver="native")
    for code, result in ("hamming:7", codeword), ("bch:15,7", stuck), ("golay:23", too_few):
        assert (result.status, result.lower, result.permutations) == ("infeasible", None, None)
        assert report_on(load(code), result).certified
    assert not report_on(load("bch:15,7"), stuck, lambda d: d.update(witness=[0, 1])).accepted


def test_a_subgroup_proves_nothing_about_the_whole_group(monkeypatch):
    monkeypatch.setattr(
        "stopset.permutations.set_design.known_automorphisms", lambda *_: ([], False)
    )
    for result in pd_set("hamming:7", 1), sad_set("hamming:8", 3, fixed_matrix=True):
        assert (result.status, result.upper, result.whole_group) == ("bounded", None, False)


def swap_two_images(document):
    p = document["permutations"][1]
    p[0], p[1] = p[1], p[0]


def drop_one(document):
    document["permutations"].pop()
    document["claim"] |= {"upper": len(document["permutations"]), "lower": 1, "status": "bounded"}


def inflate(document):
    document["permutations"].append(document["permutations"][0])
    document["claim"] |= dict.fromkeys(["lower", "upper"], len(document["permutations"]))


def spoil_stencil(document):
    if "rows" in document:
        document["rows"].append(document["rows"][0])
    else:
        document["information_set"].pop()


def deny(document):
    for key in "permutations", "rows", "information_set":
        document.pop(key, None)
    document["claim"] |= {"status": "infeasible", "lower": None, "upper": None}


@pytest.mark.parametrize("kind", [pd_set, sad_set])
@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (swap_two_images, "no automorphism"),
        (drop_one, "none of them"),
        (inflate, "are enough"),
        (spoil_stencil, "no information set|of rank 4"),
        (deny, "are enough"),
        (lambda d: d["claim"].update(group=[]), "no product"),
        (lambda d: d["permutations"][0].pop(), "no permutation"),
    ],
)
def test_a_false_claim_is_rejected(kind, change, cause):
    matrix = load("hamming:8")
    report = report_on(matrix, kind(matrix, 1 if kind is pd_set else 3), change)
    details = [check.detail for check in report.checks if check.verdict == "rejected"]
    assert any(part in detail for detail in details for part in cause.split("|"))


def test_a_false_infeasible_is_rejected_and_does_not_block_an_answer(cli):
    cli("pd hamming:31 --size 1 --target 31 -o a.json")
    document = json.loads(Path("a.json").read_text())
    deny(document)
    Path("a.json").write_text(json.dumps(document))
    assert "no exact solver ran" in cli("verify a.json").out
    assert "stored in" in cli("pd hamming:31 --size 1 --target 31 -o a.json").err


@settings(max_examples=20)
@given(matrices(8, 5), st.integers(1, 5))
def test_free_columns_agree_with_brute_force(matrix, size):
    small = list(map(set, all_sets(matrix, max_size=min(size, matrix.n))))
    subsets = (set(c) for k in range(matrix.n, -1, -1) for c in combinations(range(matrix.n), k))
    most = next(len(c) for c in subsets if not any(s <= c for s in small))
    result = stopset.free_columns(matrix, size)
    assert (result.status, len(result.columns)) == ("exact", most)
    assert not any(s <= set(result.columns) for s in small)


@pytest.mark.parametrize(("code", "size"), [("bch:15,7", 7), ("bch:31,21", 5)])
def test_rows_for_agd_are_counted_rightly(code, size):
    result = stopset.agd_rows(code, size, target=10**6)
    rows = CheckMatrix.from_rows(load(code).n, result.rows)
    ours = stopset.erasure_profile(stopset.ErasureDecoder(rows, "agd-a", rows="given"), size).counts
    ml = stopset.erasure_profile(stopset.ErasureDecoder(code, "ml"), size).counts
    assert (ours.pop(size), ml.pop(size), ours) == (result.upper, result.lower, ml)
    assert report_on(load(code), result).certified
    for change in {"upper": result.upper + 1, "status": "bounded"}, {"size": size - 1}:
        assert not report_on(load(code), result, lambda d, c=change: d["claim"].update(c)).accepted


@pytest.mark.parametrize(
    "text",
    [
        "(1,2,3,4,5,6,7)\n(2,3,5)(4,7,6)\n",
        "(0 1 2 3 4 5 6)\n(1 2 4)(3 6 5)",
        "order: 21 (exact)\n(0, 1, 2, 3, 4, 5, 6), (1, 2, 4)(3, 6, 5)",
        "Group([ (1,2,3,4,\n  5,6,7), (2,3,5)\n  (4,7,6) ]) # by GAP",
        "[[1, 2, 3, 4, 5, 6, 0], [0, 2, 4, 6, 1, 3, 5]]",
        '{"generators": [[1, 2, 3, 4, 5, 6, 0], [0, 2, 4, 6, 1, 3, 5]]}',
    ],
)
def test_generators_are_read_in_each_notation(tmp_path, text):
    (tmp_path / "g").write_text(text)
    expected = [[1, 2, 3, 4, 5, 6, 0], [0, 2, 4, 6, 1, 3, 5]]
    assert permutation_files.read(tmp_path / "g", 7) == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("(1,2)", "no automorphism"),
        ("(1,2,9)", "outside 1..7"),
        ("(1,2)(2,3)", "twice"),
        ("(1,2,3,4,5,6,7)\n(2,3,5)(4,", "not closed"),
        ("1 2 3 4 5 6 0", "no permutation"),
        ("[[1, 2, 3, 4, 5, 6, 7]]", "each of 0..6"),
    ],
)
def test_bad_generators(tmp_path, text, cause):
    (tmp_path / "g").write_text(text)
    with pytest.raises(InputError, match=cause):
        pd_set("hamming:7", 1, group=tmp_path / "g")


def test_stored_sets_are_exported_found_again_and_kept(cli):
    Path("g.txt").write_text("(1,2,3,4,5,6,7)")
    line = "pd hamming:7 --size 1 --group g.txt --information-set 0-3"
    assert cli(f"{line} -o a.json").code == 0
    stored = json.loads(Path("a.json").read_text())
    again = cli(stored["found_by"]["command"].removeprefix("stopset ") + " --json")
    assert again.json["permutations"] == stored["permutations"]
    assert "kept" in cli(f"{line} -o a.json").err
    assert "another question" in cli("pd hamming:7 --size 1 -o a.json").err
    for ending in "g", "m", "sage":
        assert cli(f"export a.json a.{ending}").code == 0
        assert permutation_files.read(f"a.{ending}", 7) == stored["permutations"]
    if shutil.which("gap"):
        script = 'Read("a.g"); Print(List(permutations, p -> ListPerm(p, 7) - 1)); QUIT;'
        printed = subprocess.run(["gap", "-q", "-b"], input=script, capture_output=True, text=True)
        assert json.loads(printed.stdout) == stored["permutations"]


def test_a_backward_range_is_refused_and_a_stored_set_takes_reading_options(cli):
    assert "runs backwards" in cli("pd hamming:7 --size 1 --information-set 0-3,6-4").err
    cli("pd hamming:7 --size 1 -o pd.json")
    assert cli("decode pd.json --format solution --decoder pd 0000100").out.startswith("0000000")
