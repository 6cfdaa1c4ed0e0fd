"""Checking a user's table."""

import csv
import json
from html.parser import HTMLParser
from itertools import product
from math import inf

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import stopset
from stopset import Budget, InputError
from stopset.published.dossiers import Dossier
from stopset.published.entries import verdict_of
from stopset.published.table_files import read_table, value_of

HEADER = "code,quantity,value\n"


@pytest.fixture
def table(tmp_path):
    def write(*lines):
        (tmp_path / "t.csv").write_text(HEADER + "".join(f"{line}\n" for line in lines))
        return tmp_path / "t.csv"

    return write


def verdicts(result):
    return [check.verdict for check in result.checks]


def test_a_verdict_holds_for_every_value_in_the_bracket():
    holds = {"=": int.__eq__, "<=": int.__le__, ">=": int.__ge__}
    for sign, value, lower, upper in product(holds, range(5), range(5), [*range(5), inf]):
        truths = [holds[sign](x, value) for x in range(lower, min(upper, 9) + 1)]
        if truths:
            verdict = verdict_of(sign, value, (lower, upper))
            assert (verdict == "differs") == (not any(truths))
            assert (verdict in ("matches", "improved")) == all(truths)
            assert (verdict == "improved") == (all(truths) and not lower <= value <= upper)


def test_the_four_verdicts_and_their_evidence(cli, table):
    table(
        '"wifi:1944,1/2",codewords 60,5',
        "golay:24,minimum distance,8",
        "golay:24,codewords 8,795",
        "hamming:16,rho 4,<= 9",
    )
    outcome = cli("reproduce t.csv --time-limit 6 -o kept --json")
    checks = outcome.json["checks"]
    assert [c["verdict"] for c in checks] == ["undecided", "matches", "differs", "improved"]
    assert [c["computed"] for c in checks[:3]] == ["at least 0", 8, 759]
    assert (outcome.code, outcome.json["status"]) == (1, "bounded")
    for check in checks[1:]:
        assert cli(f"verify --strict {' '.join(check['solutions'])}").code == 0
        assert check["solutions"]
    assert cli("verify kept --time-limit 0.2").code == 0


def test_every_quantity(table, tmp_path):
    stopset.save("hamming:7", tmp_path / "h.alist")
    values = {
        "h.alist": {
            "length": 7, "dimension": 4, "rank": 3, "girth": 4, "Stopping Distance": 3,
            "minimum_distance": 3, "stopping multiplicity": 10, "codeword multiplicity": 7,
            "stopping sets 4": 23, "codewords 2": 0, "codewords 7": 1, "codewords 8": 0, "ρ3": 3,
        },
        "dual:h.alist": {"minimum distance": 4},
        "tanner:155": {"traps (5,3)": 155, "absorbing sets 4,4": 465},
        "hamming:15": {"pd 1": 4, "sad 2": 1},
        "lte:40": {"turbo stopping distance": 11, "turbo minimum distance": 11},
        "hgp:h.alist": {"quantum distance": 3},
    }  # fmt: skip
    lines = [f"{code},{q},{value}" for code, own in values.items() for q, value in own.items()]
    result = stopset.reproduce(table(*lines))
    assert [(c.item, c.reason) for c in result.checks if c.verdict != "matches"] == []
    assert (result.status, len(result.checks)) == ("exact", len(lines))


@settings(max_examples=settings().max_examples // 3)
@given(
    rows=st.lists(st.sets(st.integers(0, 6)), min_size=1, max_size=8),
    order=st.permutations(range(10)),
)
def test_shared_searches_give_each_entry_its_own_value(table, tmp_path, rows, order):
    stopset.save(matrix := stopset.CheckMatrix.from_rows(7, rows), tmp_path / "h.mtx")
    truth = []
    for test, distance, multiplicity, count in (
        (matrix.is_stopping_set, "stopping distance", "stopping multiplicity", "stopping sets"),
        (matrix.is_codeword, "minimum distance", "codeword multiplicity", "codewords"),
    ):
        sizes = [w.bit_count() for w in range(1, 128) if test(j for j in range(7) if w >> j & 1)]
        least = min(sizes, default="none exists")
        truth += [(distance, least), (multiplicity, sizes.count(least))]
        truth += [(f"{count} {size}", sizes.count(size)) for size in (2, 3, 5)]
    truth = [truth[i] for i in order]
    lines = (f"h.mtx,{q},{value if isinstance(value, int) else 9}" for q, value in truth)
    assert [c.computed for c in stopset.reproduce(table(*lines)).checks] == [v for _, v in truth]


def test_a_later_run_goes_on_and_drops_a_false_witness(table, tmp_path, monkeypatch):
    path = table("golay:24,stopping distance,4", "golay:24,stopping sets 5,1")
    first = stopset.reproduce(path, output=tmp_path / "kept")
    with monkeypatch.context() as patch:
        patch.setattr(Dossier, "pursue", None)
        assert stopset.reproduce(path, output=tmp_path / "kept") == first
    (stored,) = (tmp_path / "kept").glob("*-distance-*")
    document = json.loads(stored.read_text())
    document["claim"] |= {"lower": 3, "upper": 3}
    stored.write_text(json.dumps(document | {"witness": [0, 1, 2]}))
    assert verdicts(stopset.reproduce(path, output=tmp_path / "kept")) == ["matches", "differs"]


def test_a_changed_file_is_not_answered_from_the_old_evidence(table, tmp_path):
    path = table("h.alist,minimum distance,3")
    for name, verdict in ("hamming:7", "matches"), ("simplex:7", "differs"):
        stopset.save(name, tmp_path / "h.alist")
        assert verdicts(stopset.reproduce(path, output=tmp_path / "kept")) == [verdict]


def test_without_time_nothing_differs(table):
    result = stopset.reproduce(table("golay:24,rho 8,5"), budget=Budget(time_limit=0))
    assert verdicts(result) == ["undecided"]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("nothing.alist,girth,4", "cannot read"),
        ("golay:25,girth,4", "golay:25"),
        ("golay:24,griht,4", "did you mean 'girth'"),
        ("golay:24,rho,4", "like 'rho 8'"),
        ("golay:24,codewords 0,1", "at least 1"),
        ("golay:24,girth,4.5", "no whole number"),
        ("golay:24,girth,< 5", "no whole number"),
        ("golay:24,girth", "no whole number"),
        (",girth,4", "names no code"),
        (f"golay:24,codewords {'1' * 40}x,4", "unknown quantity"),
        ("golay:24,,4", "names no quantity"),
        ("golay:24,girth,4,remark", "4 cells"),
        ("toric:3,minimum distance,3", "quantum"),
        ("lte:40,stopping distance,11", "turbo stopping distance"),
    ],
)
def test_a_bad_line_names_its_cause_and_the_others_go_on(cli, table, line, cause):
    table(line, "hamming:7,girth,4")
    outcome = cli("reproduce t.csv --json")
    bad, good = outcome.json["checks"]
    assert (outcome.code, bad["is_bad"], good["verdict"]) == (2, True, "matches")
    assert bad["reason"].startswith("line 2: ")
    assert cause in bad["reason"]
    assert outcome.err == f"error: t.csv, {bad['reason']}\n"


@pytest.mark.parametrize(
    "data",
    [
        b'code,quantity,value\r\n"bch:31,16","traps 8,2",<= 1200\r\n,,\r\n',
        b"bch:31,16,traps 8,2,<=1200",
        b'Table 3,,\n# it\'s "so\nValue , Code , Quantity\n"<= 1,200", "bch:31,16", "traps 8,2"\n',
        b"sep=;\ncode;quantity;value;page\nbch:31,16;traps 8,2;<= 1200,0;7\n",
        "code\tquantity\tvalue\nbch:31,16\ttraps 8,2\t≤ 1\u00a0200\n".encode("utf-16"),
        b"| code | quantity | value |\n|---|---|--:|\n| bch:31,16 | traps 8,2 | <= 1200 |\n",
    ],
)
def test_usual_ways_to_save_a_table(tmp_path, data):
    (tmp_path / "t.csv").write_bytes(data)
    (line,) = read_table(tmp_path / "t.csv")
    assert (line.code, line.quantity) == ("bch:31,16", "traps 8,2")
    assert value_of(line.value) == ("<=", 1200)


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ('code,quantity,value,note\nc,rank,1,"open\nc,rank,2,\nc,rank,3,\n', "123"),
        ('note,code,quantity,value\n"two\nlines",c,rank,1\n,c,rank,2\n', "12"),
        ("A title\nc,rang,1\nc,rank,2\n", "12"),
    ],
)
def test_no_entry_is_passed_over(tmp_path, text, values):
    (tmp_path / "t.csv").write_text(text)
    assert [line.value for line in read_table(tmp_path / "t.csv")] == list(values)


def test_the_file_of_a_bad_line_is_not_overwritten(cli, table, tmp_path):
    stopset.save("hamming:7", tmp_path / "h.csv")
    table("h.csv,rang,3")
    assert "cannot write" in cli("reproduce t.csv --table h.csv").err
    assert stopset.load(tmp_path / "h.csv").n == 7


def test_a_turbo_code_in_a_file_has_turbo_stopping_sets(cli, table):
    cli("turbo distance lte:40 -o lte.json")
    (check,) = stopset.reproduce(table("lte.json,stopping distance,11")).checks
    assert "turbo stopping distance" in check.reason


def test_another_seed_goes_on_in_the_same_folder(table, tmp_path):
    for seed in 0, 5:
        budget = Budget(time_limit=0.5, seed=seed)
        result = stopset.reproduce(table("golay:24,rho 8,<= 20"), output=tmp_path, budget=budget)
        assert not result.checks[0].is_bad


def test_an_ambiguous_number_is_not_guessed(tmp_path):
    (tmp_path / "t.csv").write_text("code;quantity;value\ngolay:24;codewords 12;2,000\n")
    assert "decimal point" in read_table(tmp_path / "t.csv")[0].fault
    (tmp_path / "t.csv").write_text("code,quantity,value,note\ngolay:24,codewords 12,2,576,\n")
    assert "5 cells" in read_table(tmp_path / "t.csv")[0].fault
    with pytest.raises(InputError):
        value_of("2.576")


def test_the_text_of_a_table_stays_text(cli, table, tmp_path):
    table("=1+1<script>\\input{x}$,girth,<b>")
    assert cli("reproduce t.csv --report r.html --table o.csv").code == 2
    cli("reproduce t.csv --table o.tex")
    tags, parser = [], HTMLParser()
    parser.handle_starttag = lambda tag, _: tags.append(tag)
    parser.feed((tmp_path / "r.html").read_text())
    assert "table" in tags
    assert not {"script", "b"} & set(tags)
    assert "\\input" not in (tmp_path / "o.tex").read_text()
    assert list(csv.reader((tmp_path / "o.csv").read_text().splitlines()))[1][1].startswith("'=")


def test_neither_the_table_nor_a_code_is_overwritten(cli, table, tmp_path):
    stopset.save("hamming:7", tmp_path / "h.csv")
    table("h.csv,girth,4")
    for name in "t.csv", "h.csv":
        before = (tmp_path / name).read_text()
        assert cli(f"reproduce t.csv --table {name}").code == 2
        assert (tmp_path / name).read_text() == before


def test_a_lower_bound_on_what_does_not_exist_is_never_improved(table, tmp_path):
    (tmp_path / "tree.txt").write_text("1 1 0\n0 1 1\n")
    rows = [
        "hamming:8,rho 5,>= 3",
        "hamming:7,sad 3,>= 1",
        "hamming:7,pd 4,>= 2",
        "tree.txt,girth,>= 6",
    ]
    result = stopset.reproduce(table(*rows))
    assert verdicts(result) == ["differs", "differs", "differs", "matches"]
    assert {check.computed for check in result.checks} == {"none exists"}
