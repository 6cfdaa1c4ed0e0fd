"""The header of a share file; docs/packets.md has the layout."""

import struct
import zlib
from pathlib import Path
from typing import NamedTuple

MAGIC, VERSION = b"STOPSHAR", 1
_FIELDS = struct.Struct("<8sHBB?IQ32sI")
HEADER_BYTES = _FIELDS.size + 4
_PIECE = 2**20


class Origin(NamedTuple):
    """What all shares of one file have in common."""

    r: int
    m: int
    systematic: bool
    packet_bytes: int
    length: int
    sha256: bytes


class Share(NamedTuple):
    origin: Origin
    number: int
    payload_bytes: int


class NewerShare(Exception):
    pass


def header(origin: Origin, number: int, payload_crc: int) -> bytes:
    """Its checksum continues that of the payload."""
    fields = _FIELDS.pack(MAGIC, VERSION, *origin, number)
    return fields + zlib.crc32(fields, payload_crc).to_bytes(4, "little")


def read_share(path: Path) -> Share | None:
    """None for a file that is unreadable, damaged or no share at all."""
    try:
        with path.open("rb") as stream:
            given = stream.read(HEADER_BYTES)
            if len(given) < HEADER_BYTES or not given.startswith(MAGIC):
                return None
            _, version, *common, number = _FIELDS.unpack_from(given)
            if version > VERSION:
                raise NewerShare
            crc = size = 0
            while piece := stream.read(_PIECE):
                crc, size = zlib.crc32(piece, crc), size + len(piece)
    except OSError:
        return None
    share = Share(Origin(*common), number, size)
    return share if header(share.origin, number, crc) == given else None
