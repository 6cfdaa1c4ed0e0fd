"""What a redrawn figure is."""

from collections.abc import Callable

from stopset.formats.plots import Panel
from stopset.runtime.budget import Budget

Figure = tuple[str, list[Panel]]  # with its title
Figures = dict[int, Callable[[Budget, bool], Figure]]  # by number; the flag asks for a long run
