"""What a matrix file cannot say for itself, and the doubts that remain."""

from dataclasses import dataclass, field

from stopset.errors import InputError
from stopset.formats.statements import Stated, read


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
        if self.variable is None and len(names) > 1:
            raise InputError(f"the file holds the matrices {listed}: choose one with --variable")
        if self.variable not in (None, *names):
            raise InputError(f"the file has no matrix {self.variable!r}, only {listed}")
        self.variable_read = self.variable or names[0]
        return self.variable_read
