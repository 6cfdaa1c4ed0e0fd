"""Checkpoint files: JSON with a checksum, kept twice. See docs/files.md."""

import json
import os
from hashlib import sha256
from pathlib import Path
from shlex import quote
from typing import Any

from stopset.errors import InputError
from stopset.formats.files import PathLike, decode_text, failing_to, require_writable, write_bytes

FORMAT = 1
_MARK = "stopset_checkpoint"

State = dict[str, Any]


class _Damaged(InputError):
    pass


def digest(value: Any) -> str:
    return sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()


def copy_of(path: PathLike) -> Path:
    return Path(f"{os.fspath(path)}.copy")


def files_of(path: PathLike | None) -> list[Path]:
    return [] if path is None else [Path(path), copy_of(path)]


def write(path: PathLike, state: State) -> None:
    text = json.dumps(state, sort_keys=True)
    head = f'{{"{_MARK}": {FORMAT}, "sha256": "{sha256(text.encode()).hexdigest()}",\n'
    for place in files_of(path):
        write_bytes(place, f'{head}"state": {text}}}\n'.encode())


def read(path: PathLike) -> State | None:
    """None if the search is new. Neither file may hold anything else, which `write` would lose."""
    copy = copy_of(path)
    if os.path.exists(copy_of(copy)):
        raise InputError(f"{copy} is a checkpoint of its own: choose another name than {path}")
    try:
        spare = _state(copy)
    except _Damaged:
        spare = None
    try:
        state = _state(path)
        if state is None and spare and os.path.exists(path):
            raise _Damaged
        return state
    except _Damaged:
        advice = (
            f"to resume from its copy, run cp {quote(str(copy))} {quote(os.fspath(path))}"
            if spare
            else "restore it from a backup, or delete it to start anew"
        )
        raise InputError(f"the checkpoint {path} is damaged or cut short: {advice}") from None


def _state(path: PathLike) -> State | None:
    if os.path.exists(path) and not os.path.isfile(path):
        require_writable(path)
    with failing_to(f"read {path}"):
        data = Path(path).read_bytes() if os.path.exists(path) else b""
    if not data:
        return None
    try:
        document = json.loads(decode_text(data))
        version = document[_MARK]
    except (ValueError, KeyError, TypeError, RecursionError):
        if f'{{"{_MARK}"'.encode().startswith(data[: len(_MARK) + 3].rstrip(b"\0")):
            raise _Damaged from None
        raise InputError(f"{path} exists and is no checkpoint: choose another name") from None
    if version != FORMAT:
        raise InputError(f"{path} has format {version!r}; this stopset reads format {FORMAT}")
    state = document.get("state")
    if not isinstance(state, dict) or document.get("sha256") != digest(state):
        raise _Damaged
    return state
