"""Tables as plain text, CSV, LaTeX and HTML. A cell's text stays text in each."""

import csv
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from html import escape
from numbers import Number
from pathlib import Path
from textwrap import wrap

from stopset.errors import InputError
from stopset.formats.files import PathLike, atomic_writer, require_writable

ENDINGS = (".csv", ".tex")
_ROWS_ON_A_PAGE = 45
_WORDY = 25  # characters, beyond which a column is set as paragraphs

_LATEX = str.maketrans(
    {c: f"\\{c}" for c in "&%$#_{}"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
    | {c: f"{{{c}}}" for c in "[]*"}  # after a row's end, they would be read as its options
    | {c: f"${c}$" for c in "<>|"}
    | {"ρ": r"$\rho$", "ℓ": r"$\ell$", "σ": r"$\sigma$", "α": r"$\alpha$", "κ": r"$\kappa$"}
    | {"τ": r"$\tau$", "ε": r"$\varepsilon$", "μ": r"$\mu$", "×": r"$\times$", "−": "$-$"}
    | {"≤": r"$\le$", "≥": r"$\ge$", "²": "$^2$", "³": "$^3$", "⋆": r"$\star$", "·": r"$\cdot$"}
)


@dataclass(frozen=True)
class Table:
    """A cell is None where nothing is known, and may be a tuple of columns."""

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[object]]
    main: Sequence[str] = ()  # the columns for a page, if not all fit
    short: Mapping[str, str] = field(default_factory=dict)  # headings for a page

    def cut_short(self) -> "Table":
        """With a last column that says so, as a CSV file has no title."""
        rows = [[*row, "cut short"] for row in self.rows or [[None] * len(self.header)]]
        return replace(
            self, header=[*self.header, "status"], rows=rows, main=self.main or self.header
        )

    def for_page(self) -> "Table":
        kept = [i for i, name in enumerate(self.header) if not self.main or name in self.main]
        rows = [[row[i] for i in kept] for row in self.rows]
        return Table(
            self.title, [self.short.get(self.header[i], self.header[i]) for i in kept], rows
        )

    @cached_property
    def numeric(self) -> list[bool]:
        return [
            any(isinstance(row[i], Number) for row in self.rows) for i in range(len(self.header))
        ]


def aligned(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """Plain columns, with numbers set to the right."""
    body = [["-" if cell is None else cell for cell in row] for row in rows]
    columns = list(zip(header, *body, strict=True))
    widths = [max(len(str(cell)) for cell in column) for column in columns]
    signs = [">" if any(isinstance(cell, int) for cell in column) else "<" for column in columns]
    return "\n".join(
        "  ".join(
            f"{cell!s:{sign}{width}}" for cell, sign, width in zip(row, signs, widths, strict=True)
        ).rstrip()
        for row in (header, *body)
    )


def _text(cell: object) -> str:
    if isinstance(cell, float):
        return f"{cell:.6g}"
    return (
        "" if cell is None else " ".join(map(str, cell)) if isinstance(cell, tuple) else str(cell)
    )


def as_html(table: Table, most_rows: int, most_characters: int) -> str:
    def line(row: Sequence[object], tag: str) -> str:
        texts = (_text(cell) for cell in row)
        cut = (t if len(t) <= most_characters else f"{t[:most_characters]} …" for t in texts)
        cells = (
            f'<{tag} style="text-align:{"right" if table.numeric[i] else "left"}">'
            f"{escape(text).replace('$', '<span>$</span>')}</{tag}>"  # out of MathJax's reach
            for i, text in enumerate(cut)
        )
        return f"<tr>{''.join(cells)}</tr>"

    body = [line(row, "td") for row in table.rows[:most_rows]]
    if (more := len(table.rows) - most_rows) > 0:
        body.append(f'<tr><td colspan="{len(table.header)}">… and {more:,} more rows</td></tr>')
    return (
        f"<p><strong>{escape(table.title)}</strong></p>\n"
        f"<table><thead>{line(table.header, 'th')}</thead><tbody>{''.join(body)}</tbody></table>"
    )


def as_latex(table: Table) -> str:
    def inert(cell: object) -> str:
        text = "".join(c if c.isprintable() else " " for c in _text(cell))
        pieces = re.sub(r"[0-9]{26,}", lambda digits: "\n".join(wrap(digits[0], 4)), text)
        return pieces.translate(_LATEX).replace("\n", r"\allowbreak{}")

    widths = [
        max(len(_text(cell)) for cell in column)
        for column in zip(table.header, *table.rows, strict=True)
    ]
    room = 1 - 0.035 * len(widths) - 0.013 * sum(width for width in widths if width <= _WORDY)
    share = max(room, 0.3) / max(sum(width > _WORDY for width in widths), 1)
    layout = "".join(
        rf"p{{{share:.2f}\linewidth}}" if width > _WORDY else "lr"[numeric]
        for width, numeric in zip(widths, table.numeric, strict=True)
    )
    head, *body = (" & ".join(map(inert, row)) + r" \\" for row in (table.header, *table.rows))
    caption = rf"\caption{{{inert(table.title)}}}"
    if len(body) > _ROWS_ON_A_PAGE:
        lines = [r"% Needs \usepackage{longtable}.", rf"\begin{{longtable}}{{{layout}}}"]
        lines += [caption + r" \\ \hline", head, r"\hline \endhead", *body, r"\hline"]
        return "\n".join([*lines, r"\end{longtable}", ""])
    lines = [r"\begin{table}", r"\centering", caption, rf"\begin{{tabular}}{{{layout}}}"]
    lines += [r"\hline", head, r"\hline", *body, r"\hline", r"\end{tabular}", r"\end{table}"]
    return "\n".join([*lines, ""])


def _csv_cell(cell: object) -> object:
    """Text that a spreadsheet would run as a formula gets a quote in front."""
    cell = _text(cell) if isinstance(cell, tuple) else cell
    risky = isinstance(cell, str) and cell.lstrip(" ").startswith(("=", "+", "-", "@", "\t", "\r"))
    return f"'{cell}" if risky else cell


def require_table_file(path: PathLike) -> None:
    if Path(path).suffix.lower() not in ENDINGS:
        raise InputError(f"cannot tell a table format from {path}: use {' or '.join(ENDINGS)}")
    require_writable(path)


def write_table(path: PathLike, table: Table) -> None:
    require_table_file(path)
    with atomic_writer(path) as stream:
        if Path(path).suffix.lower() == ".tex":
            stream.write(as_latex(table.for_page()))
        else:
            rows = (map(_csv_cell, row) for row in (table.header, *table.rows))
            csv.writer(stream, lineterminator="\n").writerows(rows)
