"""Problems as TOML files."""

import os
import re
import tomllib
from dataclasses import replace
from pathlib import Path
from typing import Any

from stopset.artifacts.problems import Problem
from stopset.errors import InputError, suggestion
from stopset.formats.files import STDIN, PathLike, make_folder, read_text
from stopset.formats.matrices import READING_OPTIONS, with_options
from stopset.formats.quantum_codes import files_of
from stopset.questions import QUESTIONS
from stopset.runtime.budget import Budget, require_budget
from stopset.runtime.result import Result

_BUDGET = ("time_limit", "threads", "seed")
_FLAGS = ("embed", "generator", "transpose", "literal")
_TITLE = re.compile(r"\A(\s*)[^=#\n]*[^\W\d][^=\n]*\n(?=[\s\S]*=)")
_LAST_SEMICOLONS = re.compile(r"[; \t]*;[ \t]*(#[^\"'\n]*)?$", re.MULTILINE)


def read_problem(path: PathLike) -> Problem:
    text = read_text(path)
    try:
        return _problem(_table(text), Path(path).parent)
    except (tomllib.TOMLDecodeError, InputError) as error:
        raise InputError(f"{path}: {error}") from None


def _table(text: str) -> dict[str, Any]:
    """TOML, forgiving a title, semicolons after values, capitals in keys and 8.0 for 8."""
    title = _TITLE.match(text)
    keys = {"code", "question", *_BUDGET, *_FLAGS, *READING_OPTIONS}
    keys.update(*(question.options for question in QUESTIONS.values()))
    # A key that lacks its equals sign is no title: dropping it would change the question.
    if title and re.split(r"[\s:]", title[0].strip().lower().replace("-", "_"))[0] not in keys:
        text = f"{title[1]}\n{text[title.end() :]}"
    table: dict[str, Any] = {}
    for written, value in tomllib.loads(_LAST_SEMICOLONS.sub("", text)).items():
        if (key := written.lower().replace("-", "_")) in table:
            raise InputError(f"the key {key!r} is given twice")
        table[key] = int(value) if isinstance(value, float) and value.is_integer() else value
    return table


def _problem(table: dict[str, Any], folder: Path) -> Problem:
    if table.get("question") == "redundancy" and "rows" in table:  # as on the command line
        table["question"] = "best-rows"
    if table.get("question") == "lift" and "size" in table:
        table["question"] = "best-lift"
    question = table.get("question")
    if isinstance(question, str) and question not in QUESTIONS:
        raise InputError(f"unknown question {question!r}: {suggestion(question, list(QUESTIONS))}")
    questions = [question] if isinstance(question, str) else list(QUESTIONS)
    defaults = {key: value for name in questions for key, value in QUESTIONS[name].options.items()}
    known = ["code", "question", "embed", *_BUDGET, *READING_OPTIONS, *defaults]
    for key, value in table.items():
        if key not in known:
            raise InputError(f"unknown key {key!r}: {suggestion(key, known)}")
        if (key in _FLAGS or defaults.get(key) is False) and not isinstance(value, bool):
            raise InputError(f"{key} must be true or false")
    for key in "code", "question":
        if not isinstance(table.get(key), str):
            raise InputError(f"the key {key!r} must be given, as a string")
    for needed in QUESTIONS[table["question"]].required:
        if needed not in table:
            raise InputError(f"the question {question} needs the key {needed!r}")
    for key in QUESTIONS[table["question"]].result._files:
        if isinstance(table.get(key), str):
            table[key] = _located(table[key], folder)
    reading = {key: table[key] for key in READING_OPTIONS if key in table}
    code, label = _code(with_options(table["code"], **reading), folder)
    hz_label = None
    if "hz" in table:
        if not isinstance(table["hz"], str):
            raise InputError("the key 'hz' must be a string")
        table["hz"], hz_label = _code(with_options(table["hz"], **reading), folder)
    return Problem(
        table["question"],
        code,
        {key: table.get(key, default) for key, default in defaults.items()},
        Budget(**{key: table[key] for key in _BUDGET if key in table}),
        table.get("embed", True),
        label,
        hz_label,
    )


def _code(written: str, folder: Path) -> tuple[str, str]:
    """The CODE with its file, if it reads one, found from the folder; and what to call it."""
    for path in files_of(written):
        code = written.removesuffix(path) + _located(path, folder)
        return code, written if "$" in path else code
    return written, written


def _located(path: str, folder: Path) -> str:
    for variable in re.findall(r"\$\{?(\w+)", path):
        if variable not in os.environ:
            raise InputError(f"the path {path} needs the variable {variable}, which is not set")
    return path if path == STDIN else str(folder / os.path.expandvars(path))


def solution_path(problem_path: PathLike) -> Path:
    """problems/NAME.toml is answered in solutions/NAME.json, any other problem beside itself."""
    path = Path(problem_path)
    if problem_path == STDIN or not path.is_file():
        raise InputError("a problem from a pipe has no place for its solution: give -o FILE")
    path = path.with_suffix("") if path.suffix.lower() == ".gz" else path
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
    problem = replace(problem, budget=require_budget(budget or problem.budget))
    place = output or solution_path(path)

    def search() -> Result:
        problem.require_storable(place)
        return problem.run(problem.budget)

    problem.store(place, result := problem.with_set_up(search))
    return result
