from dataclasses import replace
from pathlib import Path

import pytest

from stopset import Budget
from stopset.formats.plots import Panel, Series
from stopset.published.ivanov_figures import _curve
from stopset.published.papers import PAPERS
from stopset.published.verdicts import UNEXPLAINED, as_text, judge
from test_tables import Page


@pytest.mark.slow
def test_every_table_of_hehn_is_recomputed_and_explained(cli):
    outcome = cli("reproduce hehn --json")
    checks = {check["item"]: check for check in outcome.json["checks"]}
    assert outcome.code == 0
    for table in "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X":
        assert any(item.startswith(f"Table {table},") for item in checks)
    assert all(c["verdict"] == "matches" or c["reason"] != UNEXPLAINED for c in checks.values())
    assert checks["Table II, cog A, ρ4 to ρ7"]["verdict"] == "matches"
    assert checks["Table II, minimum, ρ4 to ρ7"]["computed"] == [11, 13, 18, 23]
    assert checks["Table VII, minimum, ρ4 to ρ7"]["computed"] == [15, 15, 17, 21]
    assert checks["Table X, H_W under peeling, sizes 7 to 12"]["verdict"] == "matches"
    assert checks["Equation (17), 15 positions"]["computed"] == 64


@pytest.mark.slow
def test_one_row_rescues_most_trapped_frames(cli):
    outcome = cli("reproduce laendner --figures figures --json")
    assert outcome.code == 0
    (table,) = (c["computed"] for c in outcome.json["checks"] if c["item"].startswith("Table II"))
    assert table["frames"] >= 100
    assert table["S2"] < table["S1"] <= table["S1, S2 or S3"] > 70
    assert table["Genie"] > 90
    assert Path("figures/laendner-figure-1.csv").read_text().count(",0,60,") == 4


@pytest.mark.slow
def test_the_turbo_enumerators_are_as_printed(cli):
    outcome = cli("reproduce rosnes --json")
    verdicts = {check["item"]: check["verdict"] for check in outcome.json["checks"]}
    assert outcome.code == 0
    assert list(verdicts.values()) == ["not reproducible from the text"] * 4 + ["matches"] * 8


@pytest.mark.slow
def test_the_report_has_all_papers_and_figures(cli):
    outcome = cli("reproduce --report report.html --figures figures --table all.tex --json")
    assert (outcome.code, outcome.json["status"]) == (0, "exact")
    assert all(Path(path).stat().st_size > 10_000 for path in outcome.json["figures"])
    assert (
        Page(Path("report.html").read_text()).tags.count("img")
        == len(outcome.json["figures"])
        == 11
    )


@pytest.mark.slow
def test_the_packet_overheads_are_as_printed_or_better(cli):
    outcome = cli("reproduce soro --json")
    *overheads, speeds = outcome.json["checks"]
    assert (outcome.code, len(overheads), len(speeds["computed"])) == (0, 16, 3)
    assert {check["verdict"] for check in overheads[1::2]} == {"matches"}


def test_a_report_stands_alone(cli, monkeypatch):
    def figure(*_):
        return "Figure 1", [Panel("x", "y", [Series("curve", [(1, 0.5), (2, 0.1)])])]

    paper = replace(PAPERS["soro"], figures={1: figure})
    del paper.printed["check"][2:]
    monkeypatch.setitem(PAPERS, "soro", paper)
    checks = cli("reproduce soro --report report.html --json").json["checks"]
    page = Page(Path("report.html").read_text())
    assert len(checks) == 2
    for check in checks:
        assert str(check["published"]) in page.text
        assert as_text(check["computed"]) in page.text
    assert [link[:14] for link in page.links] == ["data:,", "#soro", "data:image/png"]


def test_a_curve_is_followed_down_to_its_floor():
    points = _curve("tanner:155", 1, 0.5, 0.01, Budget())
    assert points[0][1] > 0.1
    assert 0 < points[-1][1] <= 0.01


@pytest.mark.parametrize(
    ("entry", "computed", "expected"),
    [
        ({"published": 3}, 3, ("matches", None)),
        ({"published": 3}, 2, ("differs", UNEXPLAINED)),
        ({"published": [3, 4], "smaller_is_better": "why"}, [3, 2], ("improved", "why")),
        ({"published": [3, 4], "smaller_is_better": "why"}, [2, 5], ("differs", UNEXPLAINED)),
        ({"published": 3, "corrected": 4, "reason": "why"}, 4, ("differs", "why")),
        ({"published": 3, "corrected": 4, "reason": "why"}, 5, ("differs", UNEXPLAINED)),
        ({"published": 3, "simulated": True}, {"mean": 4, "low": 3, "high": 5}, ("matches", None)),
        (
            {"published": 1, "simulated": True},
            {"mean": 4, "low": 3, "high": 5},
            ("differs", UNEXPLAINED),
        ),
        ({"missing": "what"}, 5, ("not reproducible from the text", "what")),
    ],
)
def test_verdicts(entry, computed, expected):
    assert judge(entry, computed) == expected
