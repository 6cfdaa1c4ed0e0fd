"""Text in and out: tolerant decoding, and writes that happen whole or not at all."""

import codecs
import fcntl
import gzip
import os
import shutil
import sys
import zlib
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager, nullcontext, suppress
from contextvars import ContextVar
from io import BytesIO
from itertools import count
from pathlib import Path
from typing import IO, Any

from stopset.errors import InputError

PathLike = str | os.PathLike[str]


STDIN = "-"
MAX_BYTES = 2**30

# What was read from pipes, while a command runs that may need it again.
_streams: ContextVar[dict[str, bytes] | None] = ContextVar("streams", default=None)
_inputs: ContextVar[list[str] | None] = ContextVar("inputs", default=None)


@contextmanager
def one_command() -> Iterator[None]:
    """Within it, pipes can be read again, and require_distinct knows every file that was read."""
    streams, inputs = _streams.set({}), _inputs.set([])
    try:
        yield
    finally:
        _streams.reset(streams)
        _inputs.reset(inputs)


@contextmanager
def keeping_pipes() -> Iterator[None]:
    """Within it, pipes can be read again, also outside a command."""
    kept = _streams.get()
    streams = _streams.set({} if kept is None else kept)
    try:
        yield
    finally:
        _streams.reset(streams)


def label_of(path: str) -> str:
    return "standard input" if path == STDIN else path


@contextmanager
def failing_to(job: str) -> Iterator[None]:
    """Turn an error of the operating system into one line that names the job."""
    try:
        yield
    except OSError as error:
        raise InputError(f"cannot {job}: {error.strerror or error}") from None


def ending_of(path: PathLike) -> str:
    """In lower case, and without a last .gz."""
    return Path(Path(path).name.lower().removesuffix(".gz")).suffix


def read_bytes(path: PathLike) -> bytes:
    """The content of a file or of standard input, unpacked if it is compressed with gzip."""
    name, kept = os.fspath(path), _streams.get()
    will_read(name)
    if kept and name in kept:
        return kept[name]
    try:
        if name == STDIN and (sys.stdin is None or sys.stdin.isatty()):
            raise InputError("cannot read standard input: nothing is piped into it")
        with nullcontext(sys.stdin.buffer) if name == STDIN else open(name, "rb") as stream:
            data = _up_to_limit(stream, name)
        if data.startswith(b"\x1f\x8b"):
            data = _up_to_limit(gzip.GzipFile(fileobj=BytesIO(data)), name)
    except (EOFError, gzip.BadGzipFile, zlib.error):
        raise InputError(f"cannot read {name}: its gzip data is damaged or cut short") from None
    except OSError as error:
        raise InputError(f"cannot read {name}: {error.strerror or error}") from None
    if kept is not None and (name == STDIN or not os.path.isfile(name)):
        kept[name] = data
    return data


def _up_to_limit(stream: Any, name: str) -> bytes:
    data = BytesIO()
    while piece := stream.read(2**22):
        if data.write(piece) and data.tell() > MAX_BYTES:
            raise InputError(f"{name} is larger than the limit of {MAX_BYTES:,} bytes")
    return data.getvalue()


def read_text(path: PathLike) -> str:
    data = read_bytes(path)
    try:
        return decode_text(data)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def decode_text(data: bytes) -> str:
    """Text in UTF-8, UTF-16 or UTF-32, with plain line ends."""
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif data[:4].count(0) == 2 and data.count(0) > len(data) // 3:
        encoding = "utf-16-le" if data[0] else "utf-16-be"
    else:
        encoding = "utf-8-sig"
    # Bytes of a legacy code page can only be in comments; elsewhere the parser refuses them.
    text = data.decode(encoding, errors="replace")
    if "\0" in text:
        raise InputError("this is not a text file, nor in a binary format that stopset reads")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def require_writable(path: PathLike) -> None:
    """Fail before a long search rather than after it."""
    try:
        target = Path(path).resolve()
        is_other = target.exists() and not target.is_file()
    except (OSError, RuntimeError) as error:
        raise InputError(f"cannot write {path}: {getattr(error, 'strerror', error)}") from None
    if is_other:
        raise InputError(f"cannot write {path}: it is not a regular file")
    if not target.parent.is_dir():
        raise InputError(f"cannot write {path}: its folder does not exist")
    if not os.access(target.parent, os.W_OK) or (
        target.exists() and not os.access(target, os.W_OK)
    ):
        raise InputError(f"cannot write {path}: permission denied")


def make_folder(path: PathLike) -> None:
    with failing_to(f"create the folder {path}"):
        Path(path).mkdir(parents=True, exist_ok=True)


def atomic_writer(path: PathLike) -> AbstractContextManager[IO[str]]:
    """A stream whose text replaces the file only if the block ends without an exception."""
    return _atomic(path, "w", encoding="utf-8", newline="\n")


def new_file_writer(path: PathLike) -> AbstractContextManager[IO[bytes]]:
    """Like atomic_writer for bytes, but it fails rather than replace a file."""
    return _atomic(path, "wb", replace=False)


def write_bytes(path: PathLike, data: bytes) -> None:
    with _atomic(path, "wb") as stream:
        stream.write(data)


@contextmanager
def _atomic(path: PathLike, mode: str, replace: bool = True, **options: Any) -> Iterator[IO[Any]]:
    require_writable(path)
    target = Path(path).resolve()
    with failing_to(f"write {path}"), _draft_of(target) as draft:
        with open(draft.fileno(), mode, closefd=False, **options) as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        if not replace:
            target.touch(exist_ok=False)
        elif target.exists():
            shutil.copymode(target, draft.name)
        os.replace(draft.name, target)


@contextmanager
def _draft_of(target: Path) -> Iterator[IO[bytes]]:
    """A new hidden file beside the target, which is removed unless the block renames it.

    Its writer keeps it locked. A draft without a lock is therefore that of a killed process, and
    the next writer of the same target removes it.
    """
    stem = os.fsdecode(os.fsencode(target.name)[:200])  # the whole name must stay within 255 bytes
    for number in count():
        draft = target.with_name(f".{stem}.{number}.draft")
        with suppress(OSError), draft.open("r+b") as earlier:
            fcntl.flock(earlier, fcntl.LOCK_EX | fcntl.LOCK_NB)
            _remove_if_open_as(draft, earlier)
        with ExitStack() as stack:
            try:
                held = stack.enter_context(draft.open("xb"))
            except FileExistsError:
                continue
            stack.callback(_remove_if_open_as, draft, held)
            with suppress(OSError):  # some file systems have no locks
                fcntl.flock(held, fcntl.LOCK_EX)
            if os.fstat(held.fileno()).st_nlink:  # or another writer removed it before the lock
                yield held
                return


def _remove_if_open_as(path: Path, stream: IO[bytes]) -> None:
    """By now the name may belong to the draft of another writer."""
    with suppress(FileNotFoundError):
        if os.path.samestat(path.lstat(), os.fstat(stream.fileno())):
            path.unlink()


@contextmanager
def folder_lock(path: PathLike) -> Iterator[None]:
    """Make other stopset processes wait to update a file, where the file system allows it."""
    with ExitStack() as stack:
        with suppress(OSError):
            folder = os.open(Path(path).resolve().parent, os.O_RDONLY)
            stack.callback(os.close, folder)
            fcntl.flock(folder, fcntl.LOCK_EX)
        yield


def will_read(path: str) -> None:
    """Tell require_distinct of a file before it is read."""
    if (inputs := _inputs.get()) is not None:
        inputs.append(path)


def require_distinct(path: PathLike, *others: PathLike | None) -> None:
    """Refuse to write over another file of the same command."""
    for other in (*others, *(_inputs.get() or ())):
        if other is not None and os.path.realpath(other) == os.path.realpath(path):
            raise InputError(f"cannot write {path}: this command also uses it for something else")


def require_all_distinct(paths: Iterable[PathLike | None], *others: PathLike | None) -> None:
    """The same for several files to write, which must differ from each other too."""
    wanted = list(filter(None, paths))
    for i, path in enumerate(wanted):
        require_distinct(path, *others, *wanted[:i])
