"""Systematic encoding gives codewords that hold their message."""

from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from stopset import Encoder, load
from tests.reference import any_matrices, spread_out

pytestmark = pytest.mark.kernels


def check(matrix, count):
    encoder = Encoder(matrix)
    messages = np.random.default_rng(count).integers(0, 2, (count, matrix.k))
    words = encoder.encode_batch(messages)
    assert words.shape == (count, matrix.n)
    assert (words[:, list(encoder.information_set)] == messages).all()
    assert not (matrix.to_sparse().astype(int) @ words.T % 2).any()
    return encoder


@given(
    st.one_of(any_matrices(), spread_out(any_matrices()).map(lambda case: case[1])),
    st.sampled_from([0, 1, 8, 65]),
)
def test_random_matrices(matrix, count):
    check(matrix, count)


@pytest.mark.parametrize(
    "name", ["wifi:648,1/2", "wimax:576,3/4b", "nr:1,96", "ccsds:256", "bch:255,131"]
)
def test_the_message_of_a_standard_comes_first(name):
    assert check(matrix := load(name), 20).information_set == tuple(range(matrix.k))


@pytest.mark.parametrize("name", ["gallager:6000,3,6", "tanner:155", "rm:3,7"])
def test_other_codes(name):
    check(load(name), 20)


def test_the_command(cli):
    Path("m.txt").write_text("0001  # a comment\n")
    assert cli("encode hamming:7 1101 --input m.txt").out.split() == ["1101000", "0001101"]
    assert cli("encode hamming:7 1101 --puncture 0-1 --sent").out == "01000\n"
    words = cli("encode nr:2,4 --random 3 --json").json["words"]
    assert len({entry["word"] for entry in words}) == 3
    assert cli(f"decode nr:2,4 {words[0]['word']}").code == 0
    assert "message 1: a message of this code has 4 bits, not 3" in cli("encode hamming:7 110").err
