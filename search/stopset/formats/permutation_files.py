"""Permutations in files: cycle notation for GAP, Magma and Sage, and JSON lists of images."""

import json
import re
import warnings
from collections.abc import Iterator, Sequence

from stopset.algebra.permutations import Permutation, cycles
from stopset.errors import InputError, InputWarning
from stopset.formats import json_files
from stopset.formats.files import PathLike, read_text

ENDINGS = (".g", ".m", ".sage")
REMARK = "Point j + 1 is column j."

# Brackets right after a name, as in Sym(24), hold no cycle.
_CYCLE = re.compile(r"(?<!\w)\(([\d\s,]*)\)")
_GAP_WIDTH = range(74, 81)  # GAP breaks a line within these columns of its 80


def render(ending: str, n: int, permutations: Sequence[Permutation]) -> Iterator[str]:
    """The lines of a program that defines the list `permutations`, on the points 1..n."""
    texts = [
        "".join(f"({','.join(str(j + 1) for j in cycle)})" for cycle in cycles(p))
        for p in permutations
    ]
    head, items, end = {
        ".g": (["permutations := ["], [text or "()" for text in texts], "];"),
        ".m": (
            [f"S := Sym({n});", "permutations := ["],
            [f"S ! {text}" if text else "Id(S)" for text in texts],
            "];",
        ),
        ".sage": (
            [f"S = SymmetricGroup({n})", "permutations = ["],
            [f'S("{text or "()"}")' for text in texts],
            "]",
        ),
    }[ending]
    yield f"{'//' if ending == '.m' else '#'} {REMARK}"
    yield from head
    yield ",\n".join(f"  {item}" for item in items)
    yield end


def read(path: PathLike, n: int) -> list[list[int]]:
    """The images of 0..n-1 under each permutation of a file."""
    text = read_text(path)
    try:
        if re.match(r"\s*(\{|\[\s*[\[\]])", plain := json_files.without_comments(text)):
            return _from_json(plain)
        text = re.sub(r"(#|//).*", "", text.replace("\\\n", ""))
        text = re.sub(r"\bId\(\w+\)", "()", text)
        joined = _unwrapped(text)
        found = _from_cycles(joined, n)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    if joined != text and len(found) < len(_from_cycles(text, n)):
        warnings.warn(
            f"{path}: full lines are read as wrapped by GAP, which gives {len(found)} "
            f"permutation{'s' * (len(found) > 1)}; put commas between permutations to be sure",
            InputWarning,
            stacklevel=2,
        )
    return found


def _unwrapped(text: str) -> str:
    """Join a full line with the next, if that goes on as GAP would: with new and later cycles."""
    lines: list[str] = []
    width = 0
    for line in map(str.rstrip, text.split("\n")):
        piece = re.match(r"\s*\([\d\s,]*\)?", line)
        is_full = piece and width <= _GAP_WIDTH[-1] and width + len(piece[0]) >= _GAP_WIDTH[0]
        if lines and (
            lines[-1].count("(") > lines[-1].count(")") or (is_full and _goes_on(lines[-1], line))
        ):
            lines[-1] += f" {line}"
        else:
            lines.append(line)
        width = len(line)
    return "\n".join(lines)


def _goes_on(before: str, line: str) -> bool:
    if not before.endswith(")") or "," not in before:
        return False
    old, new = ([int(x[:10]) for x in re.findall(r"\d+", part)] for part in (before, line))
    starts = [int(x[:10]) for x in re.findall(r"\(\s*(\d+)", before + line)]
    return bool(new) and 0 not in old and set(old).isdisjoint(new) and starts == sorted(starts)


def _from_json(text: str) -> list[list[int]]:
    try:
        found = json.loads(text)
    except (ValueError, RecursionError):
        raise InputError("neither JSON nor cycle notation") from None
    if isinstance(found, dict):
        found = found.get("generators", found.get("permutations"))
    if not isinstance(found, list):
        raise InputError("this JSON has no list under the key generators or permutations")
    return found


def _is_damaged(cycle: str) -> bool:
    """Whether all its entries but one are points, unlike those of a remark in brackets."""
    entries = cycle.rstrip(", ").split(",") if "," in cycle else cycle.split()
    wrong = sum(not entry.strip().isdigit() for entry in entries)
    return wrong == 1 and len(entries) > (1 if "," in cycle else 2)


def _from_cycles(text: str, n: int) -> list[list[int]]:
    """Points count from 1 if they are separated by commas, unless one of them is 0."""
    pieces = _CYCLE.split(text)
    gaps, bodies = pieces[::2], pieces[1::2]
    outside = "".join(gaps)
    if not bodies:
        raise InputError("no permutation was found; write cycles such as (1,2,3)(4,5)")
    if any(outside.count(a) != outside.count(b) for a, b in ("()", "[]")) or any(
        re.search(r"\d", gap) for gap in gaps[1:-1]
    ):
        raise InputError("a bracket is not closed, or a cycle holds something other than points")
    for inside in re.findall(r"(?<!\w)\(([^()]*)\)", text):
        if _is_damaged(inside):
            raise InputError(
                f"the cycle ({' '.join(inside.split())[:30]}) holds something other than points"
            )
    listed = [[int(point[:10]) for point in re.findall(r"\d+", body)] for body in bodies]
    points = {point for cycle in listed for point in cycle}
    base = int(0 not in points and (n in points or any("," in body for body in bodies)))
    if points and max(points) >= n + base:
        raise InputError(f"the point {max(points)} is outside {base}..{n - 1 + base}")
    # In a bracketed list a line may break within a permutation. Otherwise each line holds one.
    wraps = "[" in outside or "(" in outside
    found: list[dict[int, int]] = []
    for gap, cycle in zip(gaps, listed, strict=False):
        if not found or gap.strip() or ("\n" in gap and not wraps):
            found.append({})
        for point, image in zip(cycle, cycle[1:] + cycle[:1], strict=True):
            if point - base in found[-1]:
                raise InputError(f"permutation {len(found)} names the point {point} twice")
            found[-1][point - base] = image - base
    return [[moved.get(j, j) for j in range(n)] for moved in found]
