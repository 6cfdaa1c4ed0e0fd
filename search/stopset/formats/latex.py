"""A LaTeX matrix or table as lines whose cells are separated by tabs."""

import re

from stopset.errors import InputError

_BEGIN = r"\\begin\{(?:\w*matrix|array|tabular)\*?\}(?:\{(?:[^{}]|\{[^{}]*\})*\})?"
_BREAK = re.compile(rf"(?:\\\\|{_BEGIN})[ \t]*(?:\\hline[ \t]*)?(?:%.*)?\n?")
_DECORATION = re.compile(
    r"\\(begin|end)(\{[^{}]*\})+|\\(hline|(top|mid|bottom)rule|[\[\]])|\\(left|right)\\?\S|\$"
)
_COMMENT = re.compile(r"%.*\\begin.*")  # that holds the start of a matrix
_WRAPPED = re.compile(r"& *\n(?= *\S)|(?<=\S) *\n *&")


def fits(text: str) -> bool:
    """Whether, outside a comment, cells are separated by & and a row or the matrix ends."""
    pattern = r"^[^#%\n&]*&[^#%\n]*(\\\\|\n?[ \t]*\\end\{)"
    return "\\" in text and "&" in text and bool(re.search(pattern, text, re.MULTILINE))


def as_table(text: str) -> str:
    bodies = re.split(_BEGIN, text := _COMMENT.sub("", text))[1:]
    if sum("&" in body for body in bodies) > 1:
        raise InputError("the file holds more than one LaTeX matrix; keep one matrix a file")
    rows = (_DECORATION.sub(" ", row) for row in _BREAK.split(text.replace("\t", " ")))
    if "\\\\" in text:  # only then does the end of a line not end a row
        rows = (_WRAPPED.sub("&", row) for row in rows)
    return "\n".join(rows).replace("&", "\t")
