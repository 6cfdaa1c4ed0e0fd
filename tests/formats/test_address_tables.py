"""DVB's tables of addresses, against the encoder that the standard describes."""

from pathlib import Path

import pytest

from stopset import InputError
from tests.formats.samples import loaded

ADDRESSES = [[0, 5, 10], [1, 8, 11], [2, 3]]
TABLE = "0 5 10\n1 8 11\n2 3\n"


def test_the_encoder_gives_codewords():
    matrix, said = loaded(TABLE, checks=12, group_size=4)
    assert (matrix.m, matrix.n, matrix.k, said) == (12, 24, 12, "")
    for bit in range(12):
        parity = [0] * 12
        for address in ADDRESSES[bit // 4]:
            parity[(address + bit % 4 * 3) % 12] ^= 1
        assert matrix.is_codeword([bit, *(12 + i for i in range(12) if sum(parity[: i + 1]) % 2)])
    padded = "{{3, 0, 5, 10},\n{3, 1, 8, 11},\n{2, 2, 3, 0}}"
    assert loaded(padded, checks=12, group_size=4)[0] == matrix


def test_groups_have_360_bits_and_the_length_is_checked():
    assert loaded(TABLE, checks=15120)[1] == ""
    assert "1440 columns" in loaded(TABLE, checks=360)[1]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({}, "--checks"),
        ({"group_size": 4}, "needs --checks"),
        ({"checks": 12}, "--group-size, 360"),
        ({"checks": 8, "group_size": 4}, "line 1: the address 10"),
        ({"checks": 10**12, "group_size": 4}, "limit"),
        ({"group_size": 4, "format": "rows"}, "--group-size has no meaning"),
    ],
)
def test_missing_and_wrong_options(options, cause):
    with pytest.raises(InputError, match=cause):
        loaded(TABLE, **options)


def test_the_options_as_flags_prefixes_and_keys(cli):
    Path("t.txt").write_text(TABLE)
    Path("p.toml").write_text('code = "t.txt"\nchecks = 12\ngroup_size = 4\nquestion = "distance"')
    assert cli("info t.txt --checks 12 --group-size 4 --json").json["n"] == 24
    assert cli("solve p.toml -o a.json").code == 0
    assert "checks=12:group-size=4:t.txt" in Path("a.json").read_text()
    assert cli("verify --strict a.json").code == 0
