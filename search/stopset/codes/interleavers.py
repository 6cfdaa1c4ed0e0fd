"""Interleavers. Entry i is the place of input i in the second encoder."""

import re
from collections.abc import Sequence
from math import gcd
from random import Random

from stopset.algebra.permutations import Permutation, invert
from stopset.codes.ldpc import shuffled_range
from stopset.errors import InputError, require_integer

MAX_LENGTH = 2**15
FAMILIES = ("identity", "random", "qpp", "drp")


def checked(entries: Sequence[int]) -> Permutation:
    length = require_integer("the length of an interleaver", len(entries), 1, MAX_LENGTH)
    if missing := set(range(length)).difference(entries):
        raise InputError(
            f"the interleaver is no permutation of 0..{length - 1}: it lacks {min(missing)}"
        )
    return tuple(entries)


def qpp(length: int, f1: int, f2: int) -> Permutation:
    """As in LTE, place i of the second encoder reads the input f1·i + f2·i²."""
    read = tuple((f1 * i + f2 * i * i) % length for i in range(length))
    if len(set(read)) < length:
        raise InputError(f"{f1}·i + {f2}·i² is no permutation modulo {length}")
    return invert(read)


def drp(
    length: int, step: int, start: int, read: Sequence[int], write: Sequence[int]
) -> Permutation:
    """Crozier and Guinand's dithered relative prime interleaver.

    Place i reads the input r(start + step · w(i)), where r and w permute within windows.
    """
    if gcd(step, length) > 1 or length % len(checked(read)) or length % len(checked(write)):
        raise InputError("the step must be prime to the length, and each window must divide it")

    def dither(i: int, window: Sequence[int]) -> int:
        return i - i % len(window) + window[i % len(window)]

    return invert(
        tuple(dither((start + step * dither(i, write)) % length, read) for i in range(length))
    )


def parse(text: str) -> Permutation:
    """identity/N, random/N/SEED, qpp/N/F1/F2, drp/N/STEP/START/R.R.R/W.W.W, or all entries."""
    family, *rest = text.split("/")
    if not all(re.fullmatch(r"[0-9]{1,9}(\.[0-9]{1,9})*", word) for word in rest):
        rest, family = [], "?"
    windows = [list(map(int, word.split("."))) for word in rest]
    numbers = [window[0] for window in windows if len(window) == 1]
    if re.fullmatch("[0-9]{1,9}", family) and len(numbers) == len(rest):
        return checked([int(family), *numbers])
    if numbers and len(windows[0]) == 1:
        length = require_integer("the length of an interleaver", numbers[0], 1, MAX_LENGTH)
        match family, len(rest), len(numbers):
            case "identity", 1, 1:
                return tuple(range(length))
            case ("random", 1, 1) | ("random", 2, 2):
                return tuple(shuffled_range(length, Random(sum(numbers[1:]))))
            case "qpp", 3, 3:
                return qpp(*numbers)
            case "drp", 5, _ if len(windows[1] + windows[2]) == 2:
                return drp(length, numbers[1], numbers[2], windows[3], windows[4])
    raise InputError(
        "write an interleaver like qpp/40/3/10, random/40/1 or drp/40/7/0/1.0.3.2/0.2.1.3"
    )
