"""Decoders as they are written on the command line."""

import re
import warnings
from collections.abc import Iterable
from typing import Any

from stopset.codes.check_matrix import CheckMatrix, have_same_code
from stopset.decoding import agd
from stopset.decoding.erasure_decoder import METHODS, ErasureDecoder, NativeDecoder
from stopset.errors import InputError, require_choice, suggestion, warn_unused
from stopset.formats.matrices import load, split_prefixes, with_options

TURBO = ("turbo", "turbo-lifo", "turbo-fifo")
FOR_ERASURES = (*METHODS, *TURBO)
# The default of each option, and the decoders that it is for.
_USERS = {
    "rows": ("auto", agd.METHODS),
    "iterations": (50, ("sum-product", "min-sum")),
    "clip": (30, ("sum-product", "min-sum")),
    "scale": (1, ("min-sum",)),
}


def split_name(text: str, code: str, known: tuple[str, ...] = FOR_ERASURES) -> tuple[Any, int, str]:
    """The method, the guesses and the matrix of METHOD[+GUESSES][:CODE]."""
    name, _, other = text.partition(":")
    method, plus, guesses = name.lower().replace("_", "-").partition("+")
    if method not in known:
        raise InputError(f"unknown decoder {method!r}: {suggestion(method, list(known))}")
    if plus and not re.fullmatch("[0-9]{1,9}", guesses):
        raise InputError(f"write the number of guesses like {method}+2, not like {name}")
    return method, int(guesses or 0), _punctured_alike(other, code)


def _punctured_alike(other: str, code: str) -> str:
    """A decoder's own matrix, on the bits that CODE sends."""
    if not other:
        return code
    punctured = load(code).punctured
    if punctured == load(other).punctured:
        return other
    return with_options(other, puncture=punctured)


def require_same_code(code: str, source: str, matrix: CheckMatrix) -> None:
    if source != code and not have_same_code(load(code), matrix):
        raise InputError(f"{split_prefixes(source)[1]} is about another code than {code}")


def erasure_decoder(text: str, code: str, rows: Any) -> Any:
    """After a turbo decoder, the number is the cap on the iterations."""
    method, number, source = split_name(text, code)
    decoder: NativeDecoder
    if method in TURBO:
        from stopset.decoding.turbo_decoder import TurboDecoder

        order: Any = method.partition("-")[2]
        if "+" in text.partition(":")[0] and not (order and number):
            raise InputError("a cap is at least 1, and is for turbo-lifo or turbo-fifo")
        decoder = TurboDecoder(
            source, improved=bool(order), cap=number or None, order=order or "lifo"
        )
    else:
        decoder = ErasureDecoder(
            source, method, guesses=number, rows=rows if method in agd.METHODS else "auto"
        )
    require_same_code(code, source, decoder.matrix)
    return decoder


def any_decoder(text: str, code: str, rows: Any, soft_options: dict[str, Any]) -> Any:
    """An erasure decoder, or a soft one written METHOD[+RESCUE][:CODE]."""
    from stopset.decoding import belief_propagation

    name, _, other = text.partition(":")
    method, plus, rescue = name.lower().replace("_", "-").partition("+")
    split_name(method, code, (*FOR_ERASURES, *belief_propagation.METHODS))
    if method in FOR_ERASURES:
        return erasure_decoder(text, code, rows)
    chosen: Any = soft_options | {"method": method, "rescue": rescue if plus else None}
    source = _punctured_alike(other, code)
    with warnings.catch_warnings():  # the scale may be for another decoder; see warn_of_unused
        warnings.filterwarnings("ignore", "the scale has no effect")
        decoder = belief_propagation.SoftDecoder(source, **chosen)
    require_same_code(code, source, decoder.matrix)
    return decoder


def decoders_of(
    texts: list[str], code: str, channel: str | None, rows: Any, soft_options: dict[str, Any]
) -> dict[str, Any]:
    """By name. "ml" is for packets if the channel or another decoder is."""
    from stopset.packets import packet_code

    methods: list[Any] = [text.lower() for text in texts]
    if channel == "packets" or (not channel and set(methods) & set(packet_code.METHODS) - {"ml"}):
        return {method: packet_code.PacketCode(code, method) for method in methods or ["auto"]}
    texts = texts or ["peeling" if channel in (None, "erasure") else "sum-product"]
    return {text: any_decoder(text, code, rows, soft_options) for text in texts}


def warn_of_unused(decoders: Iterable[Any], **options: Any) -> None:
    """Each option is for some of the decoders, so one of those must be among them."""
    require_choice("rows", options["rows"], ("auto", "given", "cogs"))
    methods = {getattr(decoder, "method", None) for decoder in decoders}
    for name, value in options.items():
        default, users = _USERS[name]
        if value != default and methods.isdisjoint(users):
            warn_unused(f"--{name}", f"without the decoder {' or '.join(users)}")


def describe(decoder: Any) -> str:
    if hasattr(decoder, "iterations"):  # a soft one; importing its class would load NumPy
        facts = [
            f"{decoder.name} on {decoder.matrix.m} rows, up to {decoder.iterations} iterations"
        ]
        for name in "scale", "clip":
            default, users = _USERS[name]
            if (value := getattr(decoder, name)) != default and decoder.method in users:
                facts.append(f"{name} {value:g}")
        return ", ".join(facts)
    if not isinstance(decoder, ErasureDecoder) or decoder.method == "ml":
        return str(getattr(decoder, "name", ""))
    rows = f"{decoder.matrix.m} {'cogs' if decoder.uses_cogs else 'given rows'}"
    moves = len(decoder.permutations)
    return f"{decoder.name} on {rows}" + f" with {moves} permutations" * (moves > 1)
