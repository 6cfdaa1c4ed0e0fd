"""Stabilizers as strings of Pauli letters, in full (XZZXI) or by their factors (X0*Z3)."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from stopset.codes.check_matrix import CheckMatrix
from stopset.codes.limits import require_size
from stopset.errors import InputError, at_line
from stopset.formats.listings import RULE, Listing, lines_of

_LABEL = re.compile(r"([^:=]{1,40}?)\s*(?::=?|=)|(?:[gsmkGSMK]_?[0-9]+|[0-9]+[.)]?)(?=[\s,;])")
_LOGICAL = re.compile(r"logical|bar|^[XZ]_?L|^L_?[XZ0-9]|\u0304|gauge|destab", re.IGNORECASE)
_WRAPPING = re.compile(r"stim\.PauliString|[\[\](){}<>⟨⟩]")
_BETWEEN = re.compile(r"[,;\"']")
_FULL = re.compile(r"[+-]?\s*(?:[IXYZ_][IXYZ_\s*⊗]*|[ixyz_][ixyz_\s*⊗]*)")
_FACTOR = re.compile(r"([IXYZ])_?([0-9]{1,9})")
_SPARSE = re.compile(r"[+-]?\s*(?:[IXYZ]_?[0-9]{1,9}[\s*⊗]*)+")
_EMPTY_CELL = re.compile(r"[IXYZ_]\"?\s*[,;]\s*[,;][\s,;\"]*[IXYZ_]", re.IGNORECASE)
_NO_LETTER = re.compile(r"[-+\s*⊗]")


class _Operator(NamedTuple):
    number: int  # of its line
    text: str


def _operators(line: str) -> list[str] | None:
    """The one or more operators that a line consists of."""
    line = line.strip("\"' \t,;")
    label = _LABEL.match(line)
    line = _WRAPPING.sub(" ", line[label.end() :] if label else line)
    cells = [cell for part in _BETWEEN.split(line) if (cell := part.strip())]
    if all(re.fullmatch(r"[+-]?([A-Za-z_]|[IXYZ]_?[0-9]+)?", cell) for cell in cells):
        cells = [" ".join(cells)]  # a spreadsheet's row
    fit = all(map(_FULL.fullmatch, cells)) or all(map(_SPARSE.fullmatch, cells))
    return cells if fit else None


def fits(text: str) -> bool:
    """Whether operators are more frequent among the first lines than rows of numbers."""
    lines = [line for _, line in lines_of(text[:100_000])[:60]]
    numbers = sum(not re.search(r"[^\W\d]", line) and not RULE.fullmatch(line) for line in lines)
    found = ["".join(cells) for cells in map(_operators, lines) if cells]
    long = [one for one in found if len(one) > 1 and re.search("[XYZxyz]", one)]
    return 2 * len(long) > numbers


def parse(text: str, doubts: list[str]) -> Listing:
    operators: list[_Operator] = []
    title, rules, indents = [], [], set()
    for number, line in lines_of(text):
        if RULE.fullmatch(line):
            rules.append(len(operators))
        elif cells := _operators(line):
            if (label := _LABEL.match(line)) and _LOGICAL.search(label[0]):
                raise InputError(f"line {number}: list only the stabilizers, not {label[1]}")
            indents.add(bool(re.match("[,;]", line)))
            is_full = not _FACTOR.search(cells[0])
            if is_full and (len(indents) > 1 or _EMPTY_CELL.search(line)):
                raise InputError(f"line {number}: a cell is empty; write I for the identity")
            operators += (_Operator(number, cell) for cell in cells)
        elif not operators:
            title.append(_Operator(number, line))
        elif re.search(r"\w", line):
            raise _no_operator(_Operator(number, line))
    if len(operators) == 1 and _are_words(operators[0].text):
        operators = [_Operator(operators[0].number, word) for word in operators[0].text.split()]
    elif operators and all(_are_words(text) for _, text in operators):
        doubts.append("each line is read as one stabilizer; put commas between several")
    matrix = _matrix(operators, doubts)
    is_sparse = _FACTOR.search(operators[0].text)
    for line_above in title:
        is_in_lower_case = is_sparse and _operators(line_above.text.upper())
        if is_in_lower_case or _may_be_operator(line_above.text, matrix.n // 2):
            raise _no_operator(line_above)
    return Listing(matrix, rules)


def from_strings(strings: Iterable[str], doubts: list[str]) -> CheckMatrix:
    """Each string is one operator. An error names it by its place, from 0."""
    operators = [_Operator(i, text.replace("−", "-").strip()) for i, text in enumerate(strings)]
    try:
        for one in operators:
            if not (_FULL.fullmatch(one.text) or _SPARSE.fullmatch(one.text)):
                raise _no_operator(one)
        return _matrix(operators, doubts)
    except InputError as error:
        raise InputError(re.sub("^line", "string", str(error))) from None


def _no_operator(line: _Operator) -> InputError:
    return InputError(
        f"line {line.number}: expected the letters I, X, Y and Z after at most a sign + or -, "
        f"found {line.text[:30]!r}"
    )


def _are_words(text: str) -> bool:
    """Whether spaces cut it into pieces that could be operators of their own."""
    lengths = [len(word.lstrip("+-")) for word in text.split()]
    return len(set(lengths)) == 1 < min(len(lengths), lengths[0]) and not _FACTOR.search(text)


def _may_be_operator(title: str, n: int) -> bool:
    """Whether a line above the others could be one of them, with a slip or a remark."""
    joined, words = re.sub(r"\W", "", title), re.findall(r"\w+", title)
    if re.search(f"[IXYZ_]{{{n}}}", joined):
        return True
    if any(len(word) == n and _FULL.fullmatch(word) for word in words):
        return True
    for word in (joined, *words[-1:]):
        letters = len(re.findall("[IXYZ_]", word))
        if len(word) - n in (-1, 0, 1) and letters >= max(len(word) - 2, len(word) // 2 + 1):
            return True
    return len(_FACTOR.findall(title)) > 1 or bool(_FACTOR.match(title.lstrip("+-i")))


def _matrix(operators: list[_Operator], doubts: list[str]) -> CheckMatrix:
    if not operators:
        raise InputError("there are no Pauli operators")
    sparse = bool(_FACTOR.search(operators[0].text))
    for number, text in operators:
        if bool(_FACTOR.search(text)) != sparse:
            raise InputError(f"line {number}: write all operators in full, or all like X0*Z3")
    return _from_factors(operators, doubts) if sparse else _from_letters(operators)


def _from_letters(operators: list[_Operator]) -> CheckMatrix:
    n, rows, ones = len(_NO_LETTER.sub("", operators[0].text)), [], 0
    for number, text in operators:
        letters = _NO_LETTER.sub("", text).upper()
        if len(letters) != n:
            raise InputError(
                f"line {number}: this operator has {len(letters)} letters, the first {n}"
            )
        row = [x.start() for x in re.finditer("[XY]", letters)]
        rows.append(row + [n + z.start() for z in re.finditer("[YZ]", letters)])
        require_size(2 * n, len(operators), ones := ones + len(rows[-1]))
    return CheckMatrix.from_rows(2 * n, rows)


def _from_factors(operators: list[_Operator], doubts: list[str]) -> CheckMatrix:
    factors = []
    for number, text in operators:
        found = _FACTOR.findall(text)
        factors.append(letters := {int(qubit): letter for letter, qubit in found})
        with at_line(number):
            if len(letters) < len(found):
                raise InputError("this operator names a qubit twice")
            require_size(2 * max(letters) or 1)
    named = set[int]().union(*factors)
    base = int(0 not in named)
    n = max(named) + 1 - base
    if base:
        doubts.append("no qubit is 0, so they are read as counting from 1; results count from 0")
    if len(named) < n:
        unused = next(q for q in range(base, n + base) if q not in named)
        doubts.append(f"no operator names qubit {unused}, which is read as a qubit without checks")
    rows = (
        [q - base for q, letter in letters.items() if letter in "XY"]
        + [n + q - base for q, letter in letters.items() if letter in "YZ"]
        for letters in factors
    )
    return CheckMatrix.from_rows(2 * n, rows)
