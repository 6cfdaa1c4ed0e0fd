"""Names such as golay:24 and bch:31,16."""

import re
import warnings
from collections.abc import Callable
from difflib import get_close_matches
from typing import Any, NamedTuple

from stopset.algebra import polynomials
from stopset.codes import cyclic, ldpc, lte, standards, steiner, turbo
from stopset.codes.check_matrix import CheckMatrix
from stopset.codes.quantum_names import QUANTUM_FAMILIES
from stopset.codes.reed_muller import reed_muller
from stopset.errors import InputError, InputWarning, require_integer, suggestion

_Builder = Callable[..., Any]  # it gives a CheckMatrix or a TurboCode


def _number(text: str) -> int:
    if not re.fullmatch(r"[0-9]{1,9}", text):
        raise InputError(f"{text!r} is not a whole number of at most nine digits")
    return int(text)


def _length(text: str) -> int:
    return require_integer("the length", _number(text), 1, cyclic.MAX_LENGTH)


def _numeric(build: _Builder) -> _Builder:
    return lambda *texts: build(*map(_number, texts))


def _with_rate(build: _Builder) -> _Builder:
    return lambda length, rate: build(_number(length), rate)


def _extendable(build: Callable[..., CheckMatrix]) -> _Builder:
    """For a family of odd lengths: an even length names the extended code."""

    def either(length: str, *texts: str) -> CheckMatrix:
        n, rest = _length(length), map(_number, texts)
        return build(n, *rest) if n % 2 else build(n - 1, *rest).extended()

    return either


def _cyclic(length: str, polynomial: str) -> CheckMatrix:
    n = _length(length)
    generator = polynomials.parse(polynomial, n)
    if re.fullmatch("1[01]+", polynomial) and cyclic.generates(n, int(polynomial, 2)):
        doubt = f"{polynomial} is read as octal; write 0b{polynomial} if it is binary"
        if not cyclic.generates(n, generator):
            raise InputError(f"the polynomial does not divide x^{n}+1, as {doubt}")
        warnings.warn(f"{doubt}, or else 0o{polynomial}", InputWarning, stacklevel=2)
    return cyclic.from_generator(n, generator)


def _cog(length: str, octal: str, rows: str | None = None) -> CheckMatrix:
    n = _length(length)
    return cyclic.from_cog(n, cyclic.parse_cog(n, octal), None if rows is None else _number(rows))


class Family(NamedTuple):
    """It has an example of each number of parameters. Dots stand for any number more."""

    description: str
    build: _Builder
    examples: list[str]


FAMILIES = {
    "array": Family("Array codes H(q, m)", _numeric(ldpc.array_code), ["11,6"]),
    "bch": Family(
        "Narrow-sense BCH codes; an even length extends them", _extendable(cyclic.bch), ["31,16"]
    ),
    "ccsds": Family("CCSDS telecommand: 128, 256 or 512", _numeric(standards.ccsds), ["256"]),
    "cog": Family("The shifts of a word in octal", _cog, ["23,21213500", "23,21213500,16"]),
    "cyclic": Family("A cyclic code, from its generator polynomial", _cyclic, ["7,1+x+x^3"]),
    "gallager": Family(
        "Gallager's regular ensemble", _numeric(ldpc.gallager), ["1920,3,6", "1920,3,6,1"]
    ),
    "gcd": Family(
        "Girth 8, by the GCD condition", _numeric(ldpc.gcd_code), ["6,31,0,1,6", "6,31,0,1,..."]
    ),
    "girth8": Family(
        "Girth 8, with powers as shifts", _numeric(ldpc.power_code), ["3,6", "3,6,330"]
    ),
    "golay": Family("The Golay codes: 23 or 24", _extendable(cyclic.golay), ["24"]),
    "hamming": Family(
        "Hamming codes; an even length extends them", _extendable(cyclic.hamming), ["63"]
    ),
    "lte": Family("The turbo codes of LTE", _numeric(lte.lte), ["40"]),
    "margulis": Family("Margulis codes", _numeric(ldpc.margulis), ["11"]),
    "nr": Family(
        "5G NR: base graph, lifting size, and perhaps block rows",
        _numeric(standards.nr),
        ["1,384", "1,384,13"],
    ),
    "ones": Family("A matrix of ones, to lift: rows, columns", _numeric(ldpc.all_ones), ["3,5"]),
    "peg": Family(
        "Progressive edge growth: columns, rows, column weight",
        _numeric(ldpc.edge_growth),
        ["1008,504,3", "1008,504,3,1"],
    ),
    "qr": Family(
        "Quadratic-residue codes; an even length extends them",
        _extendable(cyclic.quadratic_residue),
        ["47"],
    ),
    "rm": Family("Reed-Muller codes RM(r, m)", _numeric(reed_muller), ["3,7"]),
    "simplex": Family("Simplex codes", _extendable(cyclic.simplex), ["15"]),
    "singer": Family("Difference-set codes", _extendable(cyclic.singer), ["73"]),
    "sts": Family(
        "Steiner systems, lifted by permutations",
        _numeric(steiner.permutation_lift),
        ["5,2,32", "5,2,32,1"],
    ),
    "sts-frame": Family(
        "The base matrices of those", _numeric(steiner.base_matrix), ["5,1,3", "5,..."]
    ),
    "sts-girth8": Family("The same, lifted to girth 8", _numeric(steiner.girth_8_lift), ["4,2"]),
    "sts-qc": Family(
        "The same, lifted by circulants", _numeric(steiner.circulant_lift), ["5,2,32", "5,2,32,1"]
    ),
    "tanner": Family("Tanner's [155, 64, 20] code", _numeric(ldpc.tanner), ["155"]),
    "turbo": Family(
        "Any turbo code",
        turbo.from_name,
        ["1+D^2/1+D+D^2,dual,qpp/40/3/10", "1/1+D,tails,random/9,10/01"],
    ),
    "wifi": Family("IEEE 802.11n: length and rate", _with_rate(standards.wifi), ["648,1/2"]),
    "wimax": Family("IEEE 802.16e: length and rate", _with_rate(standards.wimax), ["576,2/3a"]),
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
    numbers, examples = re.findall("[0-9]+", found[2] or ""), FAMILIES[close[0]].examples
    fits = len(numbers) in (example.count(",") + 1 for example in examples)
    return f"{close[0]}:{','.join(numbers) if fits else examples[0]}"


def named_turbo(name: str) -> turbo.TurboCode | None:
    built = _built(name)
    return built if isinstance(built, turbo.TurboCode) else None


def _built(name: str) -> CheckMatrix | turbo.TurboCode:
    family, _, listed = name.partition(":")
    family = family.strip().lower()
    if family in QUANTUM_FAMILIES:
        raise InputError(f"{name[:100]} is a quantum code: use `stopset quantum distance`")
    if family not in FAMILIES:
        raise InputError(f"unknown code family {family!r}: {suggestion(family, list(FAMILIES))}")
    _, build, examples = FAMILIES[family]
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
