"""Results as CSV, LaTeX and HTML, and the report."""

import csv
from html.parser import HTMLParser
from pathlib import Path

import pytest

import stopset
from stopset.formats.tables import Table, as_latex
from stopset.published import report_page
from stopset.published.papers import PAPERS

HOSTILE = r"=<script>x</script> & $5_{a}^ 100% \input{f} #1 ~[b]"


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.links, self.text = [], [], ""
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.links += [value for key, value in attributes if key in ("src", "href")]

    def handle_data(self, data):
        self.text += data


def rows_of(path):
    return list(csv.reader(Path(path).read_text().splitlines()))


@pytest.mark.parametrize(
    ("line", "row"),
    [
        ("spectrum hamming:7 --max-size 4", "4,23,exact"),
        ("traps tanner:155 --max-size 5 --max-odd 3", "5,3,155,exact"),
        ("distance hamming:7", "upper,3"),
        ("cycles tanner:155", "8,465"),
        ("erasures hamming:7", "3,10,35"),
        ("redundancy hamming:7", "3,3,3,exact"),
        ("turbo average --block hamming:7 --interleaver identity/4 --max-size 4", "3,0.25,1/4"),
    ],
)
def test_a_command_writes_its_table(cli, line, row):
    assert cli(f"{line} --table t.csv").code == cli(f"{line} --table t.tex").code == 0
    assert row.split(",") in rows_of("t.csv")
    assert row.replace(",", " & ") + r" \\" in Path("t.tex").read_text().splitlines()


@pytest.mark.parametrize(
    "line",
    [
        "spectrum tanner:155 --max-size 30",
        "traps tanner:155 --max-size 12 --max-odd 4",
        "erasures golay:24",
        "cycles tanner:155",
    ],
)
def test_a_table_that_is_cut_short_says_so(cli, line):
    for ending in "csv", "tex":
        cli(f"{line} --time-limit 0 --table t.{ending}")
    assert "NOT exact" in Path("t.tex").read_text()
    assert all(row[-1] != "exact" for row in rows_of("t.csv"))


@pytest.mark.parametrize(
    "line", ["distance h.csv", "cycles h.csv", "erasures h.csv", "bounds h.csv"]
)
def test_a_table_does_not_replace_the_matrix(cli, line):
    stopset.save("hamming:7", "h.csv")
    assert cli(f"{line} --table h.csv").code == cli(f"{line} --table t.png").code == 2
    assert stopset.load("h.csv") == stopset.load("hamming:7")


def test_text_stays_text(tmp_path):
    result = stopset.simulate({HOSTILE: stopset.ErasureDecoder("hamming:7")}, [0.5])
    page = Page(result._repr_html_())
    assert HOSTILE in page.text
    assert "script" not in page.tags
    stopset.save_table(tmp_path / "t.csv", result)
    assert rows_of(tmp_path / "t.csv")[1][0] == f"'{HOSTILE}"
    assert (
        r"=$<$script$>$x$<$/script$>$ \& \$5\_\{a\}\textasciicircum{} 100\% "
        r"\textbackslash{}input\{f\} \#1 \textasciitilde{}{[}b{]} \\"
    ) in as_latex(Table("", ["name"], [[HOSTILE]]))


def test_jupyter_shows_the_rows_of_a_design():
    result = stopset.stopping_redundancy("hamming:7", 3)
    assert " ".join(map(str, result.rows[2])) in Page(result._repr_html_()).text


def test_the_report_escapes_its_values_and_says_what_is_missing():
    values = {"published": {HOSTILE: 1}, "computed": {HOSTILE: HOSTILE}, "reason": HOSTILE}
    check = stopset.Comparison(paper="soro", item=HOSTILE, verdict="differs", **values)
    page = Page(report_page.render([PAPERS["soro"]], [check], [], False))
    assert (page.text.count(HOSTILE), page.tags.count("mark")) == (4, 1)
    assert "script" not in page.tags
    assert "cut short" in page.text


def test_a_list_does_not_replace_the_interleaver(cli):
    Path("p.txt").write_text("3 2 1 0")
    line = "turbo spectrum --block hamming:7 --interleaver p.txt --max-size 4 --list p.txt"
    assert (cli(line).code, Path("p.txt").read_text()) == (2, "3 2 1 0")
