"""What a file says of its matrix in a title, a comment or a call: its field, role and shape.

Only a plain statement is acted on. A mere mention gives a doubt, as it may be about something else.
"""

import re
from dataclasses import dataclass
from typing import Literal, TypeAlias

from stopset.codes.check_matrix import CheckMatrix
from stopset.errors import InputError

# "unclear" is a mention of a generator matrix that may be about another one.
Role: TypeAlias = Literal["generator", "check", "stabilizer", "unclear"]

_GAP = r"[\s,;\"]+"  # between words, also once a spreadsheet has made cells of them
_ORDER = r"([0-9]{1,9}(?:\s*(?:\^|\*\*|,)\s*[0-9]{1,3})?)"
_RING = r"(?:GF|Finite ?Field|Galois ?Field|Zmod|Integers|IntegerRing|IntegerModRing)"
_FIELD = (
    rf"(?:{_RING}\s*\(\s*|GF|[FZ]_\{{?|finite field (?:in \w+ )?of size |ring of integers modulo )"
    + _ORDER
)


def _pattern(text: str) -> re.Pattern[str]:
    """In any case of letters, and with any gap for a space."""
    return re.compile(text.replace(" ?", r"\s?").replace(" ", _GAP), re.IGNORECASE)


_ANY_FIELD = _pattern(rf"\b{_FIELD}")
_OWN_FIELD = _pattern(
    rf"(?:field\W*[:=]\W*|(?:code|matrix|matrices|entries)\W+(?:over|in) |^\W*over "
    r"|(?:dimension [0-9]+|[0-9]x[0-9]+|[0-9] columns) over |\]\s*,\s*|^\W*(?=GF\([0-9^]+\)\W*$)"
    rf"|(?:matrix|space|code|mat)\s*[(<]\s*|^\W*\w+\s*:?=\s*(?:galois\.)?|\*\s*One\(){_FIELD}"
    rf"|\]\W*(?:dtype=\S+ )?order\s*=\s*{_ORDER}|^\W*order={_ORDER}\)|(?-i:\bZ)\({_ORDER}\)"
    rf"|^\W*field\s*[:=]\s*{_ORDER}"
)
_BINARY = _pattern(r"(?<!non-)(?<!non\s)\bbinary\b")
_BY_ROOTS = _pattern(r"\b(BCH|Goppa)\b")  # binary codes, though said to be over a larger field
_NOT_BINARY = _pattern(r"\b(ternary|quaternary|non-?binary)\b.{0,30}\b(code|matrix)")

_GENERATOR = (
    r"(?<![a-z])(gen(?:erator|erating)?[\W_]*mat(?:rix)?(?![a-z])|GeneratorMatCode|LinearCode\s*[(<]"
    r"|^\W*(?:(?:role|type|kind|matrix|G)\W+)?generators?(?:\W*$|\s*:?=\s*(?:[\w.]+\()?\[\s*\[))"
)
_CHECK = r"(parity[\W_]*check|check[\W_]*mat|\bPCM\b|^\W*(?-i:H)\w?\s*:?=)"
_ROLE = _pattern(f"{_GENERATOR}|{_CHECK}")
_ANOTHER = _pattern(
    r"\b(from|to|of|for|by|not?|see|without|its|whose|density|with|has|and|using)\W+((the|an?|its|systematic)\W+)*gen"
    r"|(?<!self.)\bdual|matrix\W+(\w\W+)?(is\W+(in|not|at)|can|see|in\W+\S+\.\w)\b|\w\.(txt|alist|mtx|mat)\b"
)
_GOES_ON = _pattern(r"[\s:,;]+(?!(?:G\w?|of|for|over|in|GF|true)\b)[a-z]")  # as a sentence about it
_KIND_OF_CODE = _pattern(r"parity[\W_]*check\W+codes?\b")
_OF_CHECKS = _pattern(r"\bchecks?\b|(?-i:\bH\b)|\bPCM\b")
_STABILIZER = _pattern(
    r"(?<![a-z])stabili[sz]er|\bquantum\W+code|\bCSS\W+code|\[\[[0-9,\s]+\]\]\W*code"
)
_GROUP_THEORY = _pattern(r"\b(group|orbit|subgroup)s?\b")

_SHAPE = _pattern(r"(?<![\w.])([0-9]{1,9})[\s-]*(?:x|×|by)[\s-]*([0-9]{1,9})(?![\w×])")
_OWN_SHAPE = _pattern(
    rf"^\W*(?:an? |the |full matrixspace of )?{_SHAPE.pattern}"
    r" (?:(?:dense|sparse|binary|logical|double|u?int[0-9]*|parity|check|parity-check|generator) )*"
    r"(?:bit)?(?:matri|array)"
)
_COUNTS = _pattern(r"\b([0-9]{1,9}) rows (?:and )?([0-9]{1,9}) col")
_OWN_COUNTS = _pattern(rf"^\W*(?:(?:sparse )?matrix with )?{_COUNTS.pattern}")
_SHAPE_KEY = _pattern(r"^\W*(?:\w+\.)?shape\s*[:=]\s*\(?([0-9]{1,9}) ([0-9]{1,9})\b")
_LENGTH = _pattern(r"\b(?:n\s*=\s*|code of length )([0-9]{1,9})\b(?![\^*+/-])")
_LENGTH_AND_DIMENSION = _pattern(r"code of length ([0-9]{1,9}) (?:and )?dimension ([0-9]{1,9})")
_PARAMETERS = _pattern(r"(?<!\[)[\[(]\s*([0-9]{1,9})[\s,;]+([0-9]{1,9})\b[^\[\]()]*[\])].*\bcode\b")
_WORD = re.compile(r"[^\W\d_]")
_START, _END, _LINE = 20_000, 400, 300  # characters that are looked at


@dataclass
class Stated:
    role: Role | None = None
    shape: tuple[int, int] | None = None
    mentioned_shape: tuple[int, int] | None = None
    parameters: tuple[int, int] | None = None  # the length and the dimension
    length: int | None = None
    binary: bool = False


def read(text: str, doubts: list[str]) -> Stated:
    """It refuses a matrix over another field."""
    title, others = _remarks(text)
    stated = Stated(
        role_of([line for _, line in title]), binary=_field(text, title + others, doubts)
    )
    if stated.role is None and (later := role_of([line for _, line in others])) != "check":
        stated.role = "unclear" if later == "generator" else later
    for _, line in title:
        shape = _OWN_SHAPE.search(line) or _OWN_COUNTS.search(line) or _SHAPE_KEY.search(line)
        if shape and role_of([line]) != "unclear":
            stated.shape = stated.shape or (int(shape[1]), int(shape[2]))
        elif shape := _SHAPE.search(line) or _COUNTS.search(line):
            stated.mentioned_shape = int(shape[1]), int(shape[2])
        if code := _PARAMETERS.search(line) or _LENGTH_AND_DIMENSION.search(line):
            stated.parameters = int(code[1]), int(code[2])
        if length := code or _LENGTH.search(line):
            stated.length = int(length[1])
        if stated.role is None and re.match(r"\W*(G\W*$|Basis matrix)", line):
            stated.role = "unclear"
    return stated


def _remarks(text: str) -> tuple[list[tuple[int, str]], list[tuple[int, str]]]:
    """The numbered lines with words before the first of plain numbers, and after it.

    The lines at the end of a long text have the number 0.
    """
    lines = list(enumerate(text[:_START].split("\n"), 1))
    lines += [(0, line) for line in text[max(_START, len(text) - _END) :].split("\n")]
    title: list[tuple[int, str]] = []
    others: list[tuple[int, str]] = []
    found = title
    for number, whole in lines:
        line = whole if len(whole) < 2 * _LINE else f"{whole[:_LINE]} {whole[-_LINE:]}"
        if _WORD.search(line):
            found.append((number, line))
        elif found is title and re.match(r"[^#%/]*[0-9]", line):
            found = others
    return title, others


def _field(text: str, lines: list[tuple[int, str]], doubts: list[str]) -> bool:
    """Whether GF(2) is stated."""
    binary, mentioned = False, None
    for number, line in lines:
        for field in _OWN_FIELD.finditer(line):
            order = re.sub(r"\s", "", next(filter(None, field.groups())))
            if order in ("2", "2^1", "2**1", "2,1"):
                binary = True
            elif not (_BINARY.search(line) or _BY_ROOTS.search(line)):
                number = number or text.count("\n", 0, text.rfind(line[:_LINE])) + 1
                ring = re.search(r"(?i:integer|zmod)|Z_", field[0])
                name = f"the integers modulo {order}" if ring else f"GF({order.replace(',', '^')})"
                raise InputError(f"line {number}: the matrix is not binary: the file states {name}")
        if (other := _ANY_FIELD.search(line)) and other[1] != "2":
            mentioned = f"a field or ring of order {other[1]}"
        elif other := _NOT_BINARY.search(line):
            mentioned = f"a {other[1]} {other[2]}".lower()
    if mentioned and not binary and not any(_BINARY.search(line) for _, line in lines):
        doubts.append(f"the file mentions {mentioned}, but its matrix is read as binary")
    return binary


def role_of(lines: list[str]) -> Role | None:
    """The role that the lines of a title, or a variable's name, give to what follows them."""
    if any(_STABILIZER.search(line) and not _GROUP_THEORY.search(line) for line in lines):
        return "stabilizer"
    mentions = [(line, found) for line in lines for found in _ROLE.finditer(line)]
    if not mentions:
        return None
    line, last = mentions[-1]
    first = next(found for other, found in mentions if other is line)
    if not first[1]:
        is_only_named = first[0].endswith("=") and all(found[1] for _, found in mentions[:-1])
        return "unclear" if is_only_named and len(mentions) > 1 else "check"
    if _ANOTHER.search(line) or not last[1]:
        return "check" if any(found[2] for _, found in mentions) and last[1] else "unclear"
    if _GOES_ON.match(line, last.end()) or _OF_CHECKS.search(
        _KIND_OF_CODE.sub("", "\n".join(lines))
    ):
        return "unclear"
    is_label = len(_WORD.findall(line)) <= len(last[0]) + 5
    return "generator" if is_label or all(found[1] for _, found in mentions) else "unclear"


def require_shape(stated: Stated, matrix: CheckMatrix, is_list: bool, doubts: list[str]) -> None:
    """Hold a matrix that has no header of its own against its title, read either way round."""
    own, read_as = sorted((matrix.m, matrix.n)), f"{matrix.m} × {matrix.n}"
    if stated.shape and (shape := sorted(stated.shape)) != own:
        counts_blocks = 0 < shape[0] < own[0] and shape[0] * own[1] == shape[1] * own[0]
        if not (counts_blocks and own[0] % shape[0] == 0):
            m, n = stated.shape
            raise InputError(f"the file states a {m} × {n} matrix, but holds one of {read_as}")
    if stated.mentioned_shape and sorted(stated.mentioned_shape) != own:
        m, n = stated.mentioned_shape
        if m in own or n in own:
            doubts.append(f"the file mentions {m} × {n}, but its matrix is read as {read_as}")
    if is_list and not stated.shape and stated.length and stated.length > max(own):
        doubts.append(f"the file mentions the length {stated.length}, but is read as {read_as}")
    if stated.role == "generator" and stated.parameters:
        n, k = stated.parameters
        if (n in own and own[0] < k < n) or (k in own and n not in own and k < n):
            raise InputError(
                f"the file states a [{n}, {k}] code, but holds a generator matrix of {read_as}"
            )
