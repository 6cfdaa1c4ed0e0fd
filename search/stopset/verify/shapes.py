"""The types of JSON values. A shape takes a value and its name, and returns it or rejects it."""

import re
from collections.abc import Callable, Mapping
from typing import Any

from stopset.verify.report import Rejected

Shape = Callable[[Any, str], Any]
Fields = Mapping[str, Shape]


def _unless(holds: Callable[[Any], object]) -> Shape:
    def shape(value: Any, name: str) -> Any:
        if not holds(value):
            short = not isinstance(value, int) or abs(value) < 10**40
            raise Rejected(f"{name} cannot be {repr(value)[:60] if short else 'that large'}")
        return value

    return shape


flag = _unless(lambda value: type(value) is bool)
null = _unless(lambda value: value is None)


def number(least: int = 0, most: float = 1e300) -> Shape:
    return _unless(lambda value: type(value) is int and least <= value <= most)


def text(pattern: str = "(?s).*") -> Shape:
    return _unless(lambda value: type(value) is str and re.fullmatch(pattern, value))


def one_of(*words: str) -> Shape:
    return _unless(lambda value: type(value) is str and value in words)


def or_null(shape: Shape) -> Shape:
    return lambda value, name: None if value is None else shape(value, name)


def _require(kind: type, value: Any, name: str) -> None:
    if type(value) is not kind:
        raise Rejected(f"{name} is missing, or is not {'a list' if kind is list else 'an object'}")


def list_of(shape: Shape) -> Shape:
    def listed(value: Any, name: str) -> list[Any]:
        _require(list, value, name)
        return [shape(item, f"{name}[{i}]") for i, item in enumerate(value)]

    return listed


def columns(n: int) -> Shape:
    """Distinct columns of 0..n-1."""

    def shape(value: Any, name: str) -> Any:
        _require(list, value, name)
        if value and not (set(map(type, value)) == {int} and 0 <= min(value) <= max(value) < n):
            list_of(number(0, n - 1))(value, name)  # which names the culprit
        if len(set(value)) < len(value):
            raise Rejected(f"{name} names a column twice")
        return value

    return shape


def permutation(n: int | None = None) -> Shape:
    """The images of 0..n-1; of any length if n is None."""

    def shape(value: Any, name: str) -> Any:
        _require(list, value, name)
        length = len(value) if n is None else n
        if len(columns(length)(value, name)) != length or not length:
            raise Rejected(f"{name} is no permutation of {length} places")
        return value

    return shape


def counts(*ranges: range) -> Shape:
    """Positive counts, under keys like "8" or "8,2" whose numbers lie in the ranges."""
    pattern = ",".join(["(0|[1-9][0-9]{0,8})"] * len(ranges))

    def shape(value: Any, name: str) -> Any:
        _require(dict, value, name)
        for key, count in value.items():
            found = re.fullmatch(pattern, key)
            if not found or any(
                int(x) not in r for x, r in zip(found.groups(), ranges, strict=True)
            ):
                raise Rejected(f"{name} has the key {key[:20]!r}, which the claim does not cover")
            number(1, float("inf"))(count, f"the count of {key}")
        return value

    return shape


def field(value: Any, name: str, key: str, shape: Shape) -> Any:
    """One field of an object, where that decides which others it has."""
    _require(dict, value, name)
    return shape(value.get(key), key)


def record(required: Fields, optional: Fields | None = None) -> Shape:
    """An object with no other keys. A missing field counts as null, and is left out if optional."""
    fields = {**required, **(optional or {})}

    def shape(value: Any, name: str) -> dict[str, Any]:
        _require(dict, value, name)
        for key in value:
            if key not in fields:
                raise Rejected(f"{name} has the unknown key {key[:40]!r}")
        given = {key: item for key, item in value.items() if item is not None or key in required}
        given |= dict.fromkeys(key for key in required if key not in given)
        return {key: fields[key](item, key) for key, item in given.items()}

    return shape
