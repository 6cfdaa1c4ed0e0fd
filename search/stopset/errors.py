"""What stopset raises and warns about."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from numbers import Real


class InputError(ValueError):
    """Bad input. The message is one line that names the cause."""


class InputWarning(UserWarning):
    """Input that was read in one of two possible ways, or that has no effect."""


class TooFewPackets(Exception):
    """The packets do not give the source. At least `needed` more must arrive."""

    def __init__(self, needed: int, detail: str = "") -> None:
        super().__init__(needed, detail)
        self.needed, self._detail = needed, detail

    def __str__(self) -> str:
        more = f"at least {self.needed} more {'is' if self.needed == 1 else 'are'} needed"
        return f"{self._detail or 'too few packets'}: {more}"


class Stopped(Exception):
    """The budget ran out in a step that has no partial answer. Searches catch it."""


class TooLarge(Stopped, InputError):
    """A step would need too much memory. A search ends with what it has; all else refuses."""


@contextmanager
def at_line(number: int) -> Iterator[None]:
    """Put a line number in front of any InputError of the block."""
    try:
        yield
    except InputError as error:
        raise InputError(f"line {number}: {error}") from None


def warn_unused(option: str, why: str) -> None:
    """An option without effect is no error, as scripts may pass it, but it is never passed over."""
    warnings.warn(f"{option} has no effect {why}", InputWarning, stacklevel=3)


def require_integer(name: str, value: object, least: int, most: int | None = None) -> int:
    """Return `value` as an int, or raise InputError unless it is a whole number in range."""
    if not isinstance(value, bool) and hasattr(value, "__index__"):
        number: int = value.__index__()
        if least <= number and (most is None or number <= most):
            return number
    allowed = f"of at least {least}" if most is None else f"from {least} to {most}"
    raise InputError(f"{name} must be a whole number {allowed}, not {value!r}")


def require_number(name: str, value: object, least: float, most: float) -> float:
    """Return `value` as a float, or raise InputError unless it is a number in range."""
    if isinstance(value, bool) or not isinstance(value, Real) or not least <= float(value) <= most:
        raise InputError(f"{name} must be a number from {least:.12g} to {most:.12g}, not {value!r}")
    return float(value)


def require_probability(value: object) -> float:
    return require_number("a probability", value, 0, 1)


def require_choice(name: str, value: object, choices: tuple[str, ...]) -> None:
    """Raise InputError unless `value` is one of `choices`."""
    if value not in choices:
        raise InputError(f"{name} must be one of {', '.join(choices)}, not {value!r}")


def suggestion(word: str, known: list[str]) -> str:
    """The end of a message about an unknown word: the closest known one, or all of them."""
    from difflib import get_close_matches

    close = get_close_matches(word, known, n=1)
    return f"did you mean {close[0]!r}?" if close else f"choose from {', '.join(known)}"


def require_extra(module: str, extra: str, needed_for: str) -> None:
    """Raise InputError unless the module of an optional extra is installed."""
    from importlib.util import find_spec

    if find_spec(module) is None:
        raise InputError(
            f"{needed_for} needs the extra '{extra}': pip install {module}, "
            f"or pip install '.[{extra}]' in stopset's source folder"
        )
