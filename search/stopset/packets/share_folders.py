"""A file as a folder of shares, and back, one block at a time."""

import hashlib
import os
import zlib
from collections import defaultdict
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import IO

import numpy as np

from stopset.codes.reed_muller import dimension
from stopset.errors import InputError, TooFewPackets
from stopset.formats.files import (
    STDIN,
    PathLike,
    failing_to,
    make_folder,
    new_file_writer,
    require_writable,
)
from stopset.packets import share_header as shares
from stopset.packets.packet_code import MAX_M, PacketCode

_BLOCK_BYTES = 2**24  # of all n packets; readers take no more, so it may never fall


@dataclass(frozen=True, kw_only=True)
class Shares:
    """A file of so many `bytes` under a `code`: the shares `used`, and the files `ignored`.

    Any `safe_losses` of the n shares may be lost.
    """

    code: str
    n: int
    k: int
    bytes: int
    safe_losses: int
    used: int
    ignored: tuple[Path, ...] = ()


def encode_file(path: PathLike, folder: PathLike, code: str, *, systematic: bool = True) -> Shares:
    """Write the n shares of a file into a folder that holds no shares yet."""
    coder = PacketCode(code, systematic=systematic)
    if folder == "":
        raise InputError("the folder's name is empty")
    paths = [Path(folder, f"{number:04}.share") for number in range(coder.n)]
    with failing_to(f"write into {folder}"):
        if any(Path(folder).glob("*.share")):
            raise InputError(f"{folder} holds shares already: choose another folder")
    with failing_to(f"read {path}"):
        stream = open(0 if path == STDIN else path, "rb", closefd=path != STDIN)  # noqa: SIM115
    with stream, ExitStack() as undo, failing_to(f"write shares of {path} into {folder}"):
        for level in reversed(paths[0].parents):
            if not os.path.lexists(level):
                undo.callback(_remove_if_empty, level)
                make_folder(level)
        paths[0].touch(exist_ok=False)  # of two commands with one folder, only one goes on
        undo.callback(_remove, paths)
        for share in paths:
            share.write_bytes(bytes(shares.HEADER_BYTES))
        origin, crcs = _append_blocks(stream, coder, paths)
        for number, share in enumerate(paths):
            with share.open("r+b") as written:
                written.write(shares.header(origin, number, crcs[number]))
                written.flush()
                os.fsync(written.fileno())
        undo.pop_all()
    return _summary(coder, origin, coder.n, [])


def _append_blocks(
    stream: IO[bytes], coder: PacketCode, paths: list[Path]
) -> tuple[shares.Origin, list[int]]:
    """Each share is opened anew, as n may be more than the limit on open files."""
    size, digest, crcs, length = _BLOCK_BYTES // coder.n, hashlib.sha256(), [0] * coder.n, 0
    while block := stream.read(coder.k * size):
        digest.update(block)
        length += len(block)
        for number, packet in enumerate(coder.encode(block + bytes(-len(block) % coder.k))):
            crcs[number] = zlib.crc32(packet.data, crcs[number])
            with paths[number].open("ab") as written:
                written.write(packet.data)
    return shares.Origin(coder.r, coder.m, coder.systematic, size, length, digest.digest()), crcs


def decode_file(folder: PathLike, path: PathLike) -> Shares:
    """Restore a file from a folder's intact shares, or raise TooFewPackets and write nothing."""
    if path == STDIN:
        raise InputError("cannot restore to standard output: name a file")
    if os.path.lexists(path):
        raise InputError(f"{path} exists already: choose another name, or remove it")
    require_writable(path)
    origin, found, ignored = _survivors(folder)
    coder = _coder_of(origin)
    try:
        schedule = coder.plan(list(found))
    except TooFewPackets as error:
        detail = f"{len(found)} of {coder.n} shares in {folder} are intact"
        raise TooFewPackets(error.needed, detail) from None
    digest, block_bytes = hashlib.sha256(), coder.k * origin.packet_bytes
    with new_file_writer(path) as written:
        for start in range(0, origin.length, block_bytes):
            length = min(block_bytes, origin.length - start)
            packets = np.empty((coder.n, -(-length // coder.k)), np.uint8)
            for number, share in found.items():
                with failing_to(f"read {share}"), share.open("rb") as stream:
                    stream.seek(shares.HEADER_BYTES + start // coder.k)
                    stream.readinto(packets[number].data)
            block = schedule.run(packets).reshape(-1)[:length].data
            digest.update(block)
            written.write(block)
        if digest.digest() != origin.sha256:
            raise InputError(
                f"the shares in {folder} do not give the file that they were made from"
            )
    return _summary(coder, origin, len(found), ignored)


def _survivors(folder: PathLike) -> tuple[shares.Origin, dict[int, Path], list[Path]]:
    """The file with the most intact shares, those by their numbers, and all other files."""
    with failing_to(f"read the folder {folder}"):
        paths = sorted(path for path in Path(folder).iterdir() if path.is_file())
    groups: dict[shares.Origin, dict[int, Path]] = defaultdict(dict)
    newer = False
    for path in paths:
        try:
            if (share := shares.read_share(path)) and _is_consistent(share):
                groups[share.origin].setdefault(share.number, path)
        except shares.NewerShare:
            newer = True
    if not groups and newer:
        raise InputError(f"the shares in {folder} are from a later stopset: upgrade to read them")
    if not groups:
        raise TooFewPackets(1, f"{folder} holds no intact share")
    origin, *others = sorted(groups, key=lambda one: -len(groups[one]))
    for other in others:
        if other.sha256 != origin.sha256 and len(groups[other]) >= dimension(other.r, other.m):
            names = " and ".join(min(groups[one].values()).name for one in (origin, other))
            raise InputError(f"{folder} holds the shares of two files: separate those of {names}")
    return origin, groups[origin], sorted(set(paths) - set(groups[origin].values()))


def _is_consistent(share: shares.Share) -> bool:
    origin = share.origin
    return (
        origin.r <= origin.m <= MAX_M
        and share.number < 2**origin.m
        and 0 < origin.packet_bytes <= _BLOCK_BYTES >> origin.m
        and share.payload_bytes == -(-origin.length // dimension(origin.r, origin.m))
    )


def _coder_of(origin: shares.Origin) -> PacketCode:
    return PacketCode(f"rm:{origin.r},{origin.m}", systematic=origin.systematic)


def _summary(coder: PacketCode, origin: shares.Origin, used: int, ignored: list[Path]) -> Shares:
    code = f"rm:{coder.r},{coder.m}"
    return Shares(
        code=code,
        n=coder.n,
        k=coder.k,
        bytes=origin.length,
        safe_losses=2 ** (coder.m - coder.r) - 1,
        used=used,
        ignored=tuple(ignored),
    )


def _remove(paths: list[Path]) -> None:
    for path in paths:
        path.unlink(missing_ok=True)


def _remove_if_empty(folder: PathLike) -> None:
    with suppress(OSError):
        os.rmdir(folder)
