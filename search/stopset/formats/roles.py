"""Whether a file's rows are checks or span the code, by what the file and the user say."""

from stopset.codes.check_matrix import CheckMatrix
from stopset.formats.reading import Reading
from stopset.formats.statements import role_of

_WITHOUT_ORIENTATION = ("alist", "rows", "sized-rows", "coordinates")


def steps_for(matrix: CheckMatrix, name: str, reading: Reading, asked: list[str]) -> list[str]:
    """The steps such as "dual" to take from a file's matrix, first to last. It adds the doubts.

    A file that calls itself a generator matrix gets the "dual" of --generator, unless it has it.
    """
    turns = next((i for i, step in enumerate(asked) if step != "transposed"), len(asked))
    as_generator = asked[turns : turns + 1] == ["dual"]
    role = role_of([reading.variable_read or ""]) if reading.stated.role is None else None
    role, doubts = reading.stated.role or role, reading.doubts
    role = None if reading.literal or (reading.part and role == "stabilizer") else role
    spans = as_generator or role == "generator"
    may_be_turned = name in _WITHOUT_ORIENTATION or (spans and name != "solution")
    if may_be_turned and matrix.m > matrix.n and not (reading.format or "transposed" in asked):
        doubts.append(
            f"it is read as {matrix.m} rows of {matrix.n} columns; use --transpose if it is "
            f"written the other way round, or --format {name} if not"
        )
    if role == "stabilizer":
        doubts.append(
            f"the file speaks of a quantum code, but is read as a classical matrix of {matrix.n} "
            "columns; the quantum code's distance is given by `stopset quantum distance`"
        )
    elif reading.part == "xz":
        pass  # the generators of a stabilizer group are its checks
    elif as_generator:
        if reading.stated.role == "check":
            doubts.append("the file says that it is a check matrix, so this is its dual code")
    elif role == "generator":
        doubts.append(
            "the file says that it is a generator matrix, so a systematic check matrix of its "
            "code is taken, as with --generator; --literal takes its rows as checks"
        )
        return [*asked[:turns], "dual", *asked[turns:]]
    elif "dual" not in asked and (sign := _sign_of_generator(matrix, reading)):
        doubts.append(
            f"{sign} is read as a check matrix; use --generator if it is a generator matrix"
        )
    return asked


def _sign_of_generator(matrix: CheckMatrix, reading: Reading) -> str | None:
    stated = reading.stated
    if (reading.variable_read or "").rpartition(".")[2] == "G" and not reading.variable:
        return "G"
    if stated.role == "unclear":
        return "the file points to a generator matrix, but"
    n, m = matrix.n, matrix.m
    if stated.parameters == (n, m) and stated.role is None and n != 2 * m and matrix.k != m:
        return f"the file states the dimension {m}, but has {matrix.k} as it"
    return None
