"""Matrices in source code that declare their shape: arrays of C and its kin, Magma and Sage."""

import re

from stopset.errors import InputError

_BLOCK_COMMENT = re.compile(r"/\*.*?(?:\*/|\Z)", re.DOTALL)
_ARRAY = re.compile(
    r"^[ \t]*(?:[A-Za-z_][\w:<>,\[\]*]*[ \t]+){1,12}\w+[ \t]*((?:\[[^\[\]\n]*\][ \t]*)*)"
    r"(?:=|(?<=[\]\w])(?=\{))\s*(?:new\s+\w+\s*(?:\[\])+\s*)?(?=\{)",
    re.MULTILINE | re.ASCII,
)
_CALL = re.compile(
    r"^[ \t]*(?:\w+\s*:?=\s*)?(?:\w+\()?(?:[Mm]atrix|\w?MatrixSpace)\s*\(\s*(?:GF\(2\)|\w+)\s*,"
    r"\s*([0-9]{1,9})\s*,\s*([0-9]{1,9})\s*(?:,|\)\s*[!(])\s*(?=\[)",
    re.MULTILINE | re.ASCII,
)
_START = 20_000  # characters within which a declaration is looked for


def without_block_comments(text: str) -> str:
    if not re.search(r"^[^#%/\n]*/\*", text, re.MULTILINE):
        return text
    return _BLOCK_COMMENT.sub(lambda comment: " " + "\n" * comment[0].count("\n"), text)


def split(text: str, source: str) -> tuple[str, list[int | None]]:
    """The text from the declaration's first bracket on, and the sizes that it declares.

    Lines keep their numbers. The `source` is the text with its comments, for its #define lines.
    """
    if "{" in text and (found := _ARRAY.search(text, 0, _START)):
        sizes = [_size(word, source) for word in re.findall(r"\[(.*?)\]", found[1])]
        if len(sizes) == 1 and (product := re.fullmatch(r"\[(.*)\*(.*)\]\s*", found[1])):
            sizes = [_size(word, source) for word in product.groups()]
        elif len(sizes) == 1 and not re.match(r"\{\s*[{\"]", text[found.end() :]):
            number = text.count("\n", 0, found.start()) + 1
            raise InputError(f"line {number}: a flat array has no rows: declare it like H[3][7]")
        rest = re.sub(r"(?<=[0-9])[uUlLf]{1,3}\b", "", text[found.end() :])
    elif "[" in text and (found := _CALL.search(text, 0, _START)):
        sizes, rest = [int(found[1]), int(found[2])], text[found.end() :]
    else:
        return text, []
    if re.search(r"[\]}]", text[: found.start()]):
        return text, []  # another matrix may come first
    return "\n" * text.count("\n", 0, found.end()) + rest, sizes if len(sizes) == 2 else []


def _size(word: str, source: str) -> int | None:
    word = word.strip()
    if word.isidentifier():
        defined = re.search(
            rf"\b{word}(?:\s+|\s*=\s*)\(?([0-9]+)\)?[ \t]*(;|/|$)", source[:_START], re.M
        )
        word = defined[1] if defined else ""
    return int(word) if re.fullmatch("[0-9]{1,9}", word) else None
