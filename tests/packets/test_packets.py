"""Packet coding against the definition of Reed-Muller codes, and share files."""

import pickle
import subprocess
import sys
import tracemalloc
import zlib
from base64 import b64decode
from pathlib import Path
from random import Random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import stopset
from stopset import InputError, PacketCode, TooFewPackets
from stopset.packets import share_folders, share_header
from stopset.packets.packet_code import METHODS

pytestmark = pytest.mark.kernels

VERSION_1 = [
    "U1RPUFNIQVIBAAECAQAAQAAHAAAAAAAAAANJfadrFcx+vN8qVEsMbjj9LQB6fptmImSPdk5RevHMAQAAANhRvetwc2U=",
    "U1RPUFNIQVIBAAECAQAAQAAHAAAAAAAAAANJfadrFcx+vN8qVEsMbjj9LQB6fptmImSPdk5RevHMAgAAAIN2/UF0AAA=",
    "U1RPUFNIQVIBAAECAQAAQAAHAAAAAAAAAANJfadrFcx+vN8qVEsMbjj9LQB6fptmImSPdk5RevHMAwAAAKulyNx3Bwo=",
]


def generator(code):
    """Entry (i, j) is the i-th monomial at the j-th point."""
    points = np.array(code.columns)
    return points[: code.k, None] & ~points == 0


def rank(columns):
    pivots = {}
    for column in columns:
        vector = int.from_bytes(np.packbits(column).tobytes())
        while vector.bit_length() in pivots:
            vector ^= pivots[vector.bit_length()]
        if vector:
            pivots[vector.bit_length()] = vector
    return len(pivots)


@st.composite
def blocks(draw):
    m = draw(st.sampled_from([0, 1, 2, 3, 4, 5, 6, 7, 7, 8, 8, 9]))
    name = f"rm:{draw(st.integers(0, m))},{m}"
    code = PacketCode(name, systematic=draw(st.booleans()))
    rng = np.random.default_rng(draw(st.integers(0, 999)))
    size = draw(st.sampled_from([0, 1, 31, 32, 33, 255, 257, 1500, 4101]))
    count = code.k + draw(st.sampled_from([-3, 0, 1, 2, 4, 8, 30]))
    source = rng.integers(0, 256, (code.k, size), dtype=np.uint8)
    return name, code, source, rng.permutation(code.n)[: max(0, count)]


def damaged(packets, received):
    left = np.full_like(packets, 0xA5)
    left[received] = packets[received]
    return left


@given(blocks())
def test_packets_are_the_values_of_a_polynomial(instructions, block):
    _, code, source, _ = block
    packets = code.encode(source)
    bits = packets[:, :8] & 1
    if code.systematic:
        assert (packets[: code.k] == source).all()
        assert not (code.matrix.to_numpy()[:, code.columns] @ bits % 2).any()
    else:
        assert (generator(code).T @ (source[:, :8] & 1) % 2 == bits).all()


@settings(max_examples=300)
@given(blocks(), st.sampled_from(["auto", "auto", *METHODS]), st.booleans())
def test_decoders_never_err_and_the_default_is_ml(instructions, block, method, blank):
    name, code, source, received = block
    short = code.k - rank(generator(code).T[received])
    decoder = PacketCode(name, method, systematic=code.systematic, blank=blank)
    try:
        needed, decoded = 0, decoder.decode(damaged(code.encode(source), received), received)
    except TooFewPackets as error:
        needed, decoded = error.needed, source
    assert np.array_equal(decoded, source)
    assert needed == short if method in ("auto", "ml") else needed or not short


def test_a_schedule_serves_any_size_in_place():
    code, rng = PacketCode("rm:6,10"), np.random.default_rng(0)
    received = rng.permutation(code.n)[: code.k + 12]
    schedule = pickle.loads(pickle.dumps(code)).plan(received)
    for size in 7, 1500, 5000:
        source = rng.integers(0, 256, (code.k, size), dtype=np.uint8)
        packets = damaged(code.encode(source), received)
        assert np.shares_memory(schedule.run(packets), packets)
        assert (packets[: code.k] == source).all()


def test_the_papers_example_needs_a_permutation():
    received = [PacketCode("rm:1,3").columns.index(point) for point in (0, 5, 6, 7)]
    assert PacketCode("rm:1,3", "permuting").plan(received).xors
    with pytest.raises(TooFewPackets):
        PacketCode("rm:1,3", "classical").plan(received)


def test_simulated_overheads_fall_with_each_addition(cli):
    names = "classical", "permuting", "recursive", "auto", "ml"
    options = " ".join(f"--decoder {name}" for name in names)
    found = cli(f"simulate rm:3,7 {options} --points 0,4 --max-frames 300 -o a.png --json").json
    classical, permuting, recursive, auto, ml = (found["overhead"][name]["mean"] for name in names)
    assert classical > permuting > recursive > auto == ml > 2
    assert found["curves"]["auto"][1]["fer"] == found["curves"]["ml"][1]["fer"] > 0


def test_the_simulated_rate_of_a_tiny_code():
    """14 of the 70 sets of four points are planes."""
    (rates,) = stopset.simulate(PacketCode("rm:1,3"), [0], errors=2000).curves["auto"]
    assert rates.fer_low < 14 / 70 < rates.fer_high


@pytest.mark.parametrize(
    "call",
    [
        lambda code: PacketCode("rm:6,13"),
        lambda code: PacketCode("golay:24"),
        lambda code: code.encode(b"12345"),
        lambda code: code.encode(np.zeros((4, 3), int)),
        lambda code: code.plan([8]),
        lambda code: code.plan({0: False, 1: True}),
        lambda code: code.plan(np.ma.masked_less(np.arange(8), 2)),
        lambda code: code.plan([[1, 2], [3]]),
        lambda code: code.decode(bytes(40), range(5)),
        lambda code: code.plan([-1]),
        lambda code: code.plan([1, 1, 1, 0, 1, 1, 1, 1]),
        lambda code: code.decode(np.zeros((7, 3), np.uint8), range(7)),
        lambda code: stopset.simulate(code, [5]),
        lambda code: stopset.simulate(code, [0.5]),
    ],
)
def test_bad_arguments(call):
    with pytest.raises(InputError):
        call(PacketCode("rm:1,3"))


def encoded(cli, data, folder="shares", options=""):
    Path("in.bin").write_bytes(data)
    assert cli(f"packets encode in.bin --code rm:2,5 -o {folder} {options}").code == 0
    return sorted(Path(folder).iterdir())


@pytest.mark.parametrize("options", ["", "--no-systematic"])
@pytest.mark.parametrize("length", [0, 1, 15, 17, 1023, 1024, 1025, 5003])
def test_files_round_trip(cli, monkeypatch, length, options):
    monkeypatch.setattr(share_folders, "_BLOCK_BYTES", 2048)
    data = Random(length).randbytes(length)
    paths = encoded(cli, data, options=options)
    assert len(paths) == 32
    for path in Random(length).sample(paths, 7):
        path.unlink()
    assert cli("packets decode shares -o out.bin --json").json["used"] == 25
    assert Path("out.bin").read_bytes() == data


def test_damaged_and_foreign_shares_count_as_lost(cli):
    foreign, data = encoded(cli, bytes(500), "other"), Random(0).randbytes(500)
    paths = encoded(cli, data)
    intact = paths[0].read_bytes()
    for place in range(len(intact)):
        paths[0].write_bytes(intact[:place] + bytes([intact[place] ^ 1]) + intact[place + 1 :])
        assert stopset.decode_file("shares", f"{place}.bin").ignored == (paths[0],)
    paths[1].write_bytes(paths[1].read_bytes()[:-1])
    paths[2].write_bytes(foreign[2].read_bytes())
    paths[3].write_bytes(b"")
    paths[4].write_bytes(paths[5].read_bytes())
    paths[6].rename("shares/renamed")
    assert cli("packets decode shares -o out.bin --json").json["used"] == 27
    assert Path("out.bin").read_bytes() == data


def test_too_few_shares_leave_no_output(cli):
    for path in encoded(cli, b"some text")[13:]:
        path.unlink()
    outcome = cli("packets decode shares -o out.bin")
    assert (outcome.code, outcome.err.count("\n")) == (1, 1)
    assert "at least 3 more" in outcome.err
    assert sorted(path.name for path in Path().iterdir()) == ["in.bin", "shares"]


def test_a_share_with_a_forged_checksum_gives_no_file(cli):
    path = encoded(cli, b"0123456789abcdef")[0]
    origin = share_header.read_share(path).origin
    path.write_bytes(share_header.header(origin, 0, zlib.crc32(b"x")) + b"x")
    assert cli("packets decode shares -o out.bin").code == 2
    assert not Path("out.bin").exists()


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("encode in.bin -o shares", "holds shares"),
        ("encode missing -o new", "No such file"),
        ("encode shares -o new", "directory"),
        ("encode in.bin -o in.bin", "Not a directory"),
        ("encode in.bin --code rm:9,6 -o new", "rm:R,M"),
        ("decode shares -o in.bin", "exists already"),
        ("decode shares -o " + "x" * 300, "too long"),
        ("encode in.bin -o " + "x" * 300, "too long"),
        ("decode shares -o -", "standard output"),
        ("decode missing -o new", "No such file"),
    ],
)
def test_bad_input_changes_nothing(cli, line, cause):
    encoded(cli, b"text")
    before = {path: path.is_file() and path.read_bytes() for path in Path().rglob("*")}
    outcome = cli(f"packets {line}")
    assert (outcome.code, outcome.err.count("\n")) == (2, 1)
    assert cause in outcome.err
    assert {path: path.is_file() and path.read_bytes() for path in Path().rglob("*")} == before


def test_two_whole_files_in_a_folder_are_refused(cli):
    for path in encoded(cli, b"one", "other"):
        path.rename(path.with_suffix(".old"))
    encoded(cli, b"two", "other")
    assert "two files" in cli("packets decode other -o out.bin").err


def test_a_failed_encoding_leaves_nothing(cli, monkeypatch):
    def full_disk(*_):
        raise OSError(28, "No space left on device")

    Path("in.bin").write_bytes(b"text")
    monkeypatch.setattr(share_folders, "_append_blocks", full_disk)
    assert "No space" in cli("packets encode in.bin -o new/sub").err
    assert not Path("new").exists()


def test_a_file_that_appears_meanwhile_is_kept(cli, monkeypatch):
    encoded(cli, b"text")
    monkeypatch.setattr(
        share_folders, "require_writable", lambda path: Path(path).write_text("mine")
    )
    assert cli("packets decode shares -o out.bin").code == 2
    assert Path("out.bin").read_text() == "mine"


def test_sigterm_leaves_no_shares(tmp_path):
    line = [sys.executable, "-m", "stopset", "packets", "encode", "-", "-o", tmp_path / "new"]
    with subprocess.Popen(line, stdin=subprocess.PIPE) as process:
        process.stdin.write(bytes(2**20))  # returns once it reads, which is after making the shares
        process.terminate()
    assert (process.returncode, list(tmp_path.iterdir())) == (130, [])


def test_memory_follows_the_block_and_not_the_file(cli, monkeypatch):
    monkeypatch.setattr(share_folders, "_BLOCK_BYTES", 2**18)
    Path("in.bin").write_bytes(bytes(2**24))
    tracemalloc.start()
    stopset.encode_file("in.bin", "shares", "rm:2,4")
    stopset.decode_file("shares", "out.bin")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 2**22


def test_shares_of_version_1_open(tmp_path):
    for number, text in enumerate(VERSION_1):
        (tmp_path / str(number)).write_bytes(b64decode(text))
    stopset.decode_file(tmp_path, tmp_path / "out")
    assert (tmp_path / "out").read_bytes() == b"stopset"
