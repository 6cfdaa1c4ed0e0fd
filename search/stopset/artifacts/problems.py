"""A question with its options, from the command line or from a TOML file."""

import os
import re
import tomllib
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from stopset.analysis.distance import distance
from stopset.analysis.spectrum import spectrum
from stopset.artifacts.store import store, stored_parts
from stopset.codes.check_matrix import CheckMatrix, checked_information_set
from stopset.design.agd_rows import agd_rows
from stopset.design.automorphism_sets import checked_generators, pd_set, sad_set
from stopset.design.hierarchy import stopping_hierarchy
from stopset.design.redundancy import stopping_redundancy
from stopset.errors import InputError, suggestion
from stopset.formats.files import PathLike, make_folder, read_text
from stopset.formats.matrices import is_name, load, split_prefixes
from stopset.solvers.budget import Budget
from stopset.solvers.result import Result

# For each question: its options with their defaults, and those that say what is being asked.
_DEFAULTS: dict[str, dict[str, Any]] = {
    "distance": {"of": "stopping", "max_size": None, "solver": "auto", "proof": False},
    "spectrum": {"of": "stopping", "max_size": None, "minimal": False, "proof": False},
    "redundancy": {
        "distance": None, "correctable": None, "keep_rows": False, "max_weight": None,
        "max_distance": None, "target": None, "solver": "auto", "construction": None,
        "restart": 0, "proof": False,
    },
    "sad": {
        "size": None, "fixed_matrix": False, "generators": None, "target": None, "solver": "auto",
        "restart": 0,
    },
    "pd": {
        "size": None, "information_set": None, "generators": None, "target": None, "solver": "auto",
        "restart": 0,
    },
    "agd": {"decoder": "agd-a", "size": None, "target": None, "restart": 0},
}  # fmt: skip
_ASKING = {"of", "minimal", "keep_rows", "max_weight", "size", "fixed_matrix", "decoder"}
_REQUIRED = {"spectrum": "max_size", "sad": "size", "pd": "size", "agd": "size"}
_SEARCHES: dict[str, Callable[..., Result]] = {
    "distance": distance,
    "sad": sad_set,
    "pd": pd_set,
    "agd": agd_rows,
}
_COMMON = ["code", "question", "embed", "time_limit", "threads", "seed"]


@dataclass(frozen=True)
class Problem:
    """`code` is what gets loaded, and `label`, if any, what a solution file calls it."""

    question: str
    code: str
    options: dict[str, Any]
    budget: Budget = field(default_factory=Budget)
    embed: bool = True
    label: str | None = None

    @cached_property
    def matrix(self) -> CheckMatrix:
        return load(self.code)

    @property
    def is_hierarchy(self) -> bool:
        return (
            self.question == "redundancy"
            and self.options["distance"] is self.options["correctable"] is None
        )

    def require_storable(self, path: PathLike) -> None:
        """Refuse, before any search, a file that the answer could not go to."""
        claim: dict[str, Any] = {"question": self.question}
        claim |= {key: value for key, value in self.options.items() if key in _ASKING}
        claim |= {
            k: self.options[k]
            for k in ("distance", "correctable")
            if self.options.get(k) is not None
        }
        if "generators" in self.options:
            claim["generators"] = checked_generators(self.matrix, self.options["generators"])
        if "information_set" in self.options:
            given = self.options["information_set"]
            claim["information_set"] = given and checked_information_set(self.matrix, given)
        stored_parts(
            path,
            self.matrix,
            claim | ({"distance": 1} if self.is_hierarchy else {}),
            self.is_hierarchy,
        )

    def store(self, path: PathLike, result: Result) -> bool:
        return store(path, self.matrix, self.label or self.code, result, self.embed)

    def run(
        self, budget: Budget, on_set: Callable[[tuple[int, ...]], object] | None = None
    ) -> Result:
        options = dict(self.options)
        if self.question in _SEARCHES:
            return _SEARCHES[self.question](self.matrix, **options, budget=budget)
        if self.question == "spectrum":
            return spectrum(self.matrix, **options, on_set=on_set, budget=budget)
        if not self.is_hierarchy:
            if options.pop("max_distance") is not None:
                raise InputError(
                    "a largest distance is for the whole hierarchy: give no other goal"
                )
            return stopping_redundancy(self.matrix, **options, budget=budget)
        for key in "distance", "correctable", "target", "construction", "restart", "proof":
            if options.pop(key) != _DEFAULTS["redundancy"][key]:
                raise InputError(f"the option {key!r} needs a distance to aim at")
        return stopping_hierarchy(self.matrix, **options, budget=budget)


def read_problem(path: PathLike) -> Problem:
    text = read_text(path)
    try:
        return _problem(tomllib.loads(text), Path(path).parent)
    except (tomllib.TOMLDecodeError, InputError) as error:
        raise InputError(f"{path}: {error}") from None


def _problem(table: dict[str, Any], folder: Path) -> Problem:
    table = {key.replace("-", "_"): value for key, value in table.items()}
    question = table.get("question")
    if isinstance(question, str) and question not in _DEFAULTS:
        raise InputError(f"unknown question {question!r}: {suggestion(question, list(_DEFAULTS))}")
    questions = [question] if isinstance(question, str) else list(_DEFAULTS)
    defaults = {key: value for name in questions for key, value in _DEFAULTS[name].items()}
    for key, value in table.items():
        if key not in (known := [*_COMMON, *defaults]):
            raise InputError(f"unknown key {key!r}: {suggestion(key, known)}")
        if (key == "embed" or defaults.get(key) is False) and not isinstance(value, bool):
            raise InputError(f"{key} must be true or false")
    for key in "code", "question":
        if not isinstance(table.get(key), str):
            raise InputError(f"the key {key!r} must be given, as a string")
    if (needed := _REQUIRED.get(table["question"])) and needed not in table:
        raise InputError(f"the question {question} needs the key {needed!r}")
    if isinstance(table.get("generators"), str):
        table["generators"] = str(folder / os.path.expandvars(table["generators"]))
    code = label = table["code"]
    prefixes, rest = split_prefixes(code)
    if not is_name(rest):
        for variable in re.findall(r"\$\{?(\w+)", rest):
            if variable not in os.environ:
                raise InputError(f"the code's path needs the variable {variable}, which is not set")
        code = ":".join([*prefixes, str(folder / os.path.expandvars(rest))])
        label = label if "$" in rest else code
    return Problem(
        table["question"],
        code,
        {key: table.get(key, default) for key, default in defaults.items()},
        Budget(**{key: table[key] for key in ("time_limit", "threads", "seed") if key in table}),
        table.get("embed", True),
        label,
    )


def solution_path(problem_path: PathLike) -> Path:
    """problems/NAME.toml is answered in solutions/NAME.json, any other problem beside itself."""
    path = Path(problem_path)
    if path.resolve().parent.name != "problems":
        return path.with_suffix(".json")
    folder = Path(os.path.normpath(path.parent / ".." / "solutions"))
    make_folder(folder)
    return folder / f"{path.stem}.json"


def solve(
    path: PathLike, output: PathLike | None = None, *, budget: Budget | None = None
) -> Result:
    """Answer a problem file and store the solution. `budget` replaces the one in the file."""
    problem = read_problem(path)
    output = output or solution_path(path)
    problem.require_storable(output)
    result = problem.run(budget or problem.budget)
    problem.store(output, result)
    return result
