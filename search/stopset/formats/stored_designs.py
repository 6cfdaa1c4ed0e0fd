"""What a solution file designs, for use as input: rows, permutations, an information set."""

from stopset.codes.check_matrix import CheckMatrix, with_punctured
from stopset.codes.ldpc import lifted_base
from stopset.codes.turbo import TurboCode, description
from stopset.errors import InputError
from stopset.formats import solution_files
from stopset.formats.files import PathLike, read_text
from stopset.verify.schema import Table, parts_of

_BUILDING_ON_CODE = ("trap-rows", "lift")
_DESIGNING = ("redundancy", "sad", "agd", *_BUILDING_ON_CODE)


def parse(text: str) -> CheckMatrix:
    """The matrix that the file designs, or else its code's own. Of a hierarchy, the last."""
    document = solution_files.parse(text)
    code, part = document["code"], parts_of(document)[-1]
    matrix = _matrix_of(code, part)
    size = matrix.n // code["n"] if part["claim"]["question"] == "lift" else 1
    blocks = code.get("punctured", ())
    return with_punctured(matrix, [j * size + i for j in blocks for i in range(size)])


def _matrix_of(code: Table, part: Table) -> CheckMatrix:
    claim, question = part["claim"], part["claim"]["question"]
    if question == "turbo-design":
        return turbo_of(part).matrix
    designed = "shifts" if question == "lift" else "rows"
    designs = question in _DESIGNING and not claim.get("fixed_matrix")
    if designs and designed not in part:
        raise InputError(f"the search that wrote this solution file found no {designed}")
    if designs and question not in _BUILDING_ON_CODE:
        return CheckMatrix.from_rows(code["n"], part["rows"])
    if "checks" not in code:
        raise InputError("this solution file holds only a fingerprint of its matrix")
    own = CheckMatrix.from_rows(code["n"], code["checks"])
    if question == "trap-rows":
        return CheckMatrix.from_rows(own.n, [*own.rows, *part["rows"]])
    if question == "lift":
        if not claim["upper"] or list(map(len, part["shifts"])) != list(map(len, own.rows)):
            raise InputError("the shifts in this solution file give no matrix")
        return lifted_base(own, part["shifts"], claim["upper"])
    return own


def turbo_of(part: Table) -> TurboCode:
    """The turbo code of a solution, with the interleaver that it designs."""
    code = TurboCode(**part["turbo"])
    if description(code) != part["turbo"]:
        raise InputError("the H(D) of this solution file is not in canonical form")
    if part["claim"]["question"] != "turbo-design":
        return code
    if "entries" not in part:
        raise InputError("the search that wrote this solution file found no interleaver")
    return code.with_interleaver(part["entries"])


def read_design(path: PathLike, *questions: str) -> Table:
    """A file that answers one of the questions with permutations. Its claim is not verified."""
    commands = " or ".join(f"stopset {question}" for question in questions)
    refusal = f"{path} is no solution file with the permutations of {commands}"
    text = read_text(path)
    if not text.lstrip().startswith("{"):
        raise InputError(refusal)
    document = solution_files.parse(text, path)
    if "permutations" not in document or document["claim"]["question"] not in questions:
        raise InputError(refusal)
    return document
