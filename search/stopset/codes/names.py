"""Names such as golay:24 and bch:31,16."""

import re
from collections.abc import Callable
from difflib import get_close_matches
from typing import Any

from stopset.algebra import polynomials
from stopset.codes import cyclic, ldpc, lte, steiner, turbo
from stopset.codes.check_matrix import CheckMatrix
from stopset.codes.reed_muller import reed_muller
from stopset.errors import InputError, require_integer, suggestion

_Builder = Callable[..., Any]  # it gives a CheckMatrix or a TurboCode


def _number(text: str) -> int:
    if not re.fullmatch(r"[0-9]{1,9}", text):
        raise InputError(f"{text!r} is not a whole number of at most nine digits")
    return int(text)


def _length(text: str) -> int:
    return require_integer("the length", _number(text), 1, cyclic.MAX_LENGTH)


def _numeric(build: _Builder) -> _Builder:
    return lambda *texts: build(*map(_number, texts))


def _extendable(build: Callable[..., CheckMatrix]) -> _Builder:
    """For a family of odd lengths: an even length names the extended code."""

    def either(length: str, *texts: str) -> CheckMatrix:
        n, rest = _length(length), map(_number, texts)
        return build(n, *rest) if n % 2 else build(n - 1, *rest).extended()

    return either


def _cyclic(length: str, polynomial: str) -> CheckMatrix:
    n = _length(length)
    return cyclic.from_generator(n, polynomials.parse(polynomial, n))


def _cog(length: str, octal: str, rows: str | None = None) -> CheckMatrix:
    n = _length(length)
    return cyclic.from_cog(n, cyclic.parse_cog(n, octal), None if rows is None else _number(rows))


# Each family's builder, and an example of each number of parameters that it takes. One that ends in
# dots stands for that many or more.
FAMILIES: dict[str, tuple[_Builder, list[str]]] = {
    "bch": (_extendable(cyclic.bch), ["31,16"]),
    "cog": (_cog, ["23,21213500", "23,21213500,16"]),
    "cyclic": (_cyclic, ["7,1+x+x^3"]),
    "gallager": (_numeric(ldpc.gallager), ["1920,3,6", "1920,3,6,1"]),
    "gcd": (_numeric(ldpc.gcd_code), ["6,31,0,1,6", "6,31,0,1,..."]),
    "girth8": (_numeric(ldpc.power_code), ["3,6", "3,6,330"]),
    "golay": (_extendable(cyclic.golay), ["24"]),
    "hamming": (_extendable(cyclic.hamming), ["63"]),
    "lte": (_numeric(lte.lte), ["40"]),
    "margulis": (_numeric(ldpc.margulis), ["11"]),
    "qr": (_extendable(cyclic.quadratic_residue), ["47"]),
    "rm": (_numeric(reed_muller), ["3,7"]),
    "simplex": (_extendable(cyclic.simplex), ["15"]),
    "singer": (_extendable(cyclic.singer), ["73"]),
    "sts": (_numeric(steiner.permutation_lift), ["5,2,32", "5,2,32,1"]),
    "sts-frame": (_numeric(steiner.base_matrix), ["5,1,3", "5,..."]),
    "sts-girth8": (_numeric(steiner.girth_8_lift), ["4,2"]),
    "sts-qc": (_numeric(steiner.circulant_lift), ["5,2,32", "5,2,32,1"]),
    "tanner": (_numeric(ldpc.tanner), ["155"]),
    "turbo": (turbo.from_name, ["1+D^2/1+D+D^2,dual,qpp/40/3/10", "1/1+D,tails,random/9,10/01"]),
}


def named(name: str) -> CheckMatrix:
    """The check matrix of a name of the form family:parameters."""
    built = _built(name)
    return built.matrix if isinstance(built, turbo.TurboCode) else built


def near_name(text: str) -> str | None:
    """The name that was perhaps meant by one without its colon, such as golay24 or bch(31,16)."""
    found = re.fullmatch(r"([a-z][a-z-]*?)[-_ (\[]*([0-9]+(?:[-_, ]+[0-9]+)*)?[)\]]?", text.lower())
    if not found or not (close := get_close_matches(found[1], FAMILIES, n=1, cutoff=0.75)):
        return None
    numbers, examples = re.findall("[0-9]+", found[2] or ""), FAMILIES[close[0]][1]
    fits = len(numbers) in (example.count(",") + 1 for example in examples)
    return f"{close[0]}:{','.join(numbers) if fits else examples[0]}"


def named_turbo(name: str) -> turbo.TurboCode | None:
    built = _built(name)
    return built if isinstance(built, turbo.TurboCode) else None


def _built(name: str) -> CheckMatrix | turbo.TurboCode:
    family, _, listed = name.partition(":")
    family = family.strip().lower()
    if family not in FAMILIES:
        raise InputError(f"unknown code family {family!r}: {suggestion(family, list(FAMILIES))}")
    build, examples = FAMILIES[family]
    parameters = [text.strip() for text in listed.split(",")] if listed else []
    counts = [example.count(",") + 1 for example in examples]
    if len(parameters) not in counts and not (
        examples[-1].endswith("...") and len(parameters) > counts[-1]
    ):
        raise InputError(
            f"{name}: wrong number of parameters; write it like {family}:{examples[0]}"
        )
    try:
        built: CheckMatrix | turbo.TurboCode = build(*parameters)
    except InputError as error:
        raise InputError(f"{name[:100]}: {error}") from None
    return built
