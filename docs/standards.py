"""Goes on with the searches and checks in docs/standards/, and writes docs/standards.md."""

import argparse
import time
from collections.abc import Iterable, Iterator
from hashlib import sha256
from itertools import groupby
from pathlib import Path

import stopset
from stopset.published.entries import Entry, as_words
from stopset.published.table_checking import TableCheck
from stopset.published.table_files import Line
from stopset.runtime.run import Run, running

PAGE = Path(__file__).with_suffix(".md")
FOLDER = PAGE.with_suffix("")
CERTIFIED = FOLDER / "certified.sha256"  # the files that `verify --strict` has passed
START = "<!-- From here on, `make standards` writes this page. -->\n"

_WIMAX_RATES = "1/2", "2/3a", "2/3b", "3/4a", "3/4b", "5/6"
CODES = {
    "IEEE 802.11n": [
        f"wifi:{n},{r}" for r in ("1/2", "2/3", "3/4", "5/6") for n in (648, 1296, 1944)
    ],
    "IEEE 802.16e": [f"wimax:{n},{r}" for r in _WIMAX_RATES for n in range(576, 2305, 96)],
    "CCSDS telecommand": [f"ccsds:{n}" for n in (128, 256, 512)],
    "5G NR": [f"nr:{graph},{size}" for graph in (1, 2) for size in (2, 4, 8, 16, 32, 96, 384)],
}
QUANTITIES = (
    "stopping distance",
    "stopping multiplicity",
    "minimum distance",
    "codeword multiplicity",
)
_DISTANCES, _COUNTS = 0.35, 0.45  # shares of the time that is left; the checker gets the rest


def digest(path: Path) -> str:
    return f"{sha256(path.read_bytes()).hexdigest()}  {path.name}"


def certified() -> set[str]:
    known = CERTIFIED.read_text().splitlines() if CERTIFIED.exists() else []
    return set(known) & set(map(digest, FOLDER.glob("*.json")))


def read_entries(run: Run) -> list[Entry]:
    names = (name for codes in CODES.values() for name in codes)
    lines = [Line(0, name, quantity, "") for name in names for quantity in QUANTITIES]
    return TableCheck(FOLDER, FOLDER, run).entries(lines, with_values=False)


def awaited(entries: list[Entry]) -> set[Path]:
    """The files of the values that are exact but not yet certified."""
    passed = certified()
    return {
        entry.dossier.path_of(search)
        for entry in entries
        if _is_exact(entry) and not _is_certified(entry, passed)
        for search in entry.quantity.sources
        if search in entry.dossier.claims
    }


def certify(paths: Iterable[Path], run: Run) -> None:
    """Each file's check gets a time that grows from round to round, if its forecast fits that."""
    passed, seconds = certified(), 2.0
    needs = {path: 0.0 for path in sorted(paths) if digest(path) not in passed}
    while needs and not run.expired:
        for path in [path for path, need in needs.items() if 1.5 * need < seconds]:
            if run.expired:
                return
            budget = stopset.Budget(threads=run.threads, time_limit=min(seconds, run.remaining))
            started, checked = time.monotonic(), digest(path)
            report = stopset.verify_solution(path, budget=budget)
            if not report.accepted:
                raise SystemExit(f"{path} is REJECTED")
            needs[path] = max(check.seconds_needed or 0 for check in report.checks)
            has_given_up = max(time.monotonic() - started, needs[path]) < seconds / 2
            if report.certified and checked == digest(path):
                passed.add(checked)
                by_name = sorted(passed, key=lambda line: line.split()[1])
                CERTIFIED.write_text("".join(f"{line}\n" for line in by_name))
            if report.certified or has_given_up:
                del needs[path]
        seconds *= 3


def _is_exact(entry: Entry) -> bool:
    lower, upper = entry.bracket
    return lower == upper


def _is_certified(entry: Entry, passed: set[str]) -> bool:
    """Whether the files that the checker has passed give the exact value by themselves."""
    dossier = entry.dossier
    checked = {
        s: claim for s, claim in dossier.claims.items() if digest(dossier.path_of(s)) in passed
    }
    return _is_exact(entry) and entry.quantity.bracket(dossier.matrix, checked) == entry.bracket


def _cell(entry: Entry, passed: set[str]) -> str:
    lower, upper = entry.bracket
    if entry.error or lower > upper:
        raise SystemExit(f"{entry.line.code}: {entry.error or 'its files contradict each other'}")
    if lower == upper:
        return f"{lower:,}" if _is_certified(entry, passed) else f"{lower:,} †"
    return "-" if "multiplicity" in entry.line.quantity else str(as_words(entry.bracket))


def _tally(rows: list[list[Entry]], passed: set[str]) -> str:
    exact = sum(all(map(_is_exact, row)) for row in rows)
    return f"{exact} | {sum(all(_is_certified(e, passed) for e in row) for row in rows)}"


def _tables(entries: list[Entry]) -> Iterator[str]:
    passed = certified()
    rows = {code: list(own) for code, own in groupby(entries, lambda entry: entry.line.code)}
    yield "| Standard | Codes | Both distances exact | certified | All four exact | certified |"
    yield "|---|--:|--:|--:|--:|--:|"
    for standard, codes in CODES.items():
        distances = _tally([rows[code][::2] for code in codes], passed)
        all_four = _tally([rows[code] for code in codes], passed)
        yield f"| {standard} | {len(codes)} | {distances} | {all_four} |"
    for standard, codes in CODES.items():
        yield f"\n## {standard}\n"
        yield "| Code | Stopping distance | Sets | Minimum distance | Codewords |"
        yield "|---|--:|--:|--:|--:|"
        for code in codes:
            yield f"| `{code}` | {' | '.join(_cell(entry, passed) for entry in rows[code])} |"


def page(entries: list[Entry]) -> str:
    head = PAGE.read_text("utf-8").partition(START)[0]
    return f"{head}{START}\n" + "\n".join(_tables(entries)) + "\n"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=7200, help="0 only writes the page")
    parser.add_argument("--threads", type=int)
    options = parser.parse_args()
    FOLDER.mkdir(exist_ok=True)
    with running(stopset.Budget(threads=options.threads)) as run:
        entries = read_entries(run)
        whole = run.part(time_limit=options.seconds)
        distances, counts = entries[::2], entries[1::2]
        TableCheck(FOLDER, FOLDER, whole.share(_DISTANCES)).settle(distances)
        countable = [c for d, c in zip(distances, counts, strict=True) if not d.is_open]
        TableCheck(FOLDER, FOLDER, whole.share(_COUNTS)).settle(countable)
        certify(awaited(entries), whole)
        certify(FOLDER.glob("*.json"), whole)
    with running(stopset.Budget()) as run:  # read anew, so that claims and digests are of one file
        PAGE.write_text(page(read_entries(run)), "utf-8")


if __name__ == "__main__":
    main()
