"""What a matrix file cannot say for itself, and the doubts that remain."""

import os
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from stopset.errors import InputError, InputWarning
from stopset.formats.files import PathLike, label_of
from stopset.formats.statements import Stated, read

_HALF = re.compile(r"(?:.*\.)?(?:(?:h|pcm|checks?)_?([xz])|([xz])_?checks|(?<=checks\.)([xz]))")


def half_of(variable: str | None) -> str | None:
    """The letter x or z, if a variable's name is like that of HX or HZ."""
    found = _HALF.fullmatch((variable or "").lower())
    return "".join(found.groups("")) if found else None


@contextmanager
def about(path: PathLike | None) -> Iterator[list[str]]:
    """A list for doubts, which become warnings. They, or an error, get the file's name."""
    label = f"{label_of(os.fspath(path))}: " if path else ""
    doubts: list[str] = []
    try:
        yield doubts
    except InputError as error:
        raise InputError(f"{label}{error}") from None
    for doubt in doubts:
        warnings.warn(f"{label}{doubt}", InputWarning, stacklevel=5)


@dataclass
class Reading:
    """A user's choices. A reader adds a doubt for each guess that could change the matrix."""

    format: str | None = None
    lift: int | None = None
    base: int | None = None
    variable: str | None = None
    checks: int | None = None
    group_size: int | None = None
    literal: bool = False
    part: str | None = None  # of a quantum code that the matrix is to be: x, z or xz
    variable_read: str | None = None
    stated: Stated = field(default_factory=Stated)
    doubts: list[str] = field(default_factory=list)

    def hear(self, words: str) -> None:
        """Take in what a file states, unless it is to be read by its numbers alone."""
        if not self.literal:
            self.stated = read(words, self.doubts)

    def index_base(self, has_zero: bool, reaches_size: bool) -> int:
        """Whether indices count from 0 or from 1."""
        if self.base is not None:
            return self.base
        if not (has_zero or reaches_size):
            self.doubts.append(
                "no index is 0, so they are read as counting from 1; say so with --base 1, "
                "or use --base 0"
            )
        return int(not has_zero)

    def choose(self, names: list[str]) -> str:
        """The one of a file's matrices that is meant."""
        listed = ", ".join(names)
        if not names:
            raise InputError("the file holds no matrix")
        halves = [name for name in names if half_of(name)]
        is_css = sorted(half_of(name) or "" for name in halves) == ["x", "z"]
        if is_css and self.part and self.variable is None:
            names = [name for name in halves if half_of(name) == self.part[0]]
        if self.variable is None and len(names) > 1:
            both = ", or give the file to `stopset quantum distance`" * is_css
            raise InputError(
                f"the file holds the matrices {listed}: choose one with --variable{both}"
            )
        if self.variable not in (None, *names):
            raise InputError(f"the file has no matrix {self.variable!r}, only {listed}")
        self.variable_read = self.variable or names[0]
        return self.variable_read
