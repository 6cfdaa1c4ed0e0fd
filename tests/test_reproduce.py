from pathlib import Path

import pytest

from stopset.published.reproduction import UNEXPLAINED, judge


def test_every_table_of_hehn_is_recomputed_and_explained(cli):
    outcome = cli("reproduce hehn --figures figures --json")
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
    assert [Path(path).stem[-1] for path in outcome.json["figures"]] == list("23456")
    assert all(Path(path).stat().st_size > 10_000 for path in outcome.json["figures"])


@pytest.mark.parametrize(
    ("entry", "computed", "expected"),
    [
        ({"published": 3}, 3, ("matches", None)),
        ({"published": 3}, 2, ("differs", UNEXPLAINED)),
        ({"published": [3, 4], "smaller_is_better": "why"}, [3, 2], ("improved", "why")),
        ({"published": [3, 4], "smaller_is_better": "why"}, [2, 5], ("differs", UNEXPLAINED)),
        ({"published": 3, "corrected": 4, "reason": "why"}, 4, ("differs", "why")),
        ({"published": 3, "corrected": 4, "reason": "why"}, 5, ("differs", UNEXPLAINED)),
        ({"missing": "what"}, 5, ("not reproducible from the text", "what")),
    ],
)
def test_verdicts(entry, computed, expected):
    assert judge(entry, computed) == expected
