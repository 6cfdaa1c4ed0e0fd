"""Options that come in groups. A command gets one value for a whole group."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import wraps
from inspect import Parameter, Signature, signature
from typing import Any, get_args


@dataclass(frozen=True)
class OptionGroup:
    """Marks a parameter as the value of `build`, whose own parameters are the options."""

    build: Callable[..., Any]


def expanded(command: Callable[..., Any]) -> Callable[..., Any]:
    """The command with its groups spelt out, after its own options, as Typer takes it."""
    groups: dict[str, Callable[..., Any]] = {}
    own: list[Parameter] = []
    added: list[Parameter] = []
    for name, parameter in signature(command).parameters.items():
        group = next(
            (x for x in get_args(parameter.annotation) if isinstance(x, OptionGroup)), None
        )
        if group is None:
            own.append(parameter)
            continue
        groups[name] = expanded(group.build)
        members = dict(signature(groups[name]).parameters)
        if name in members:  # such as CODE, which must keep its place among the arguments
            own.append(members.pop(name))
            added += members.values()
        else:
            own += members.values()

    @wraps(command)
    def with_groups(**values: Any) -> Any:
        built = {
            name: build(**{key: values.pop(key) for key in signature(build).parameters})
            for name, build in groups.items()
        }
        return command(**values, **built)

    parameters = [p.replace(kind=p.KEYWORD_ONLY) for p in (*own, *added)]
    with_groups.__signature__ = Signature(parameters)  # type: ignore[attr-defined]
    with_groups.__annotations__ = {p.name: p.annotation for p in parameters}
    return with_groups
