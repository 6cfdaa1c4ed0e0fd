"""The named codes of standards, against public copies of their matrices and their structure."""

from itertools import product

import pytest

import stopset
from stopset import InputError, load
from stopset.codes.names import FAMILIES

RATES = {"1/2": "5", "2/3a": "66A", "2/3b": "66B", "3/4a": "75A", "3/4b": "75B", "5/6": "83"}
LIFTING_SIZES = sorted(
    {a << j for a in (2, 3, 5, 7, 9, 11, 13, 15) for j in range(8) if a << j <= 384}
)
FILES = {
    **{
        f"wifi:{n},{a}/{b}": f"standards/N{n}_R{a}{b}.qc"
        for n, (a, b) in product((648, 1296, 1944), ("12", "23", "34", "56"))
    },
    **{f"wimax:2304,{rate}": f"standards/wimax_2304_0_{end}.alist" for rate, end in RATES.items()},
    "wimax:672,1/2": "standards/wimax_672_0_5.alist",
    "wimax:672,2/3A": "standards/wimax_672_0_66A.alist",
    "wimax:576,1/2": "matrices/wimax_576_0.5.alist",
    "ccsds:128": "standards/CCSDS_64_128.alist",
}


@pytest.mark.parametrize("name", FILES)
def test_a_name_equals_its_file(corpus, name):
    assert load(name).rows == load(corpus.parent / FILES[name]).rows


@pytest.mark.parametrize(
    ("graph", "file"), [(1, "matrices/5G_bg1.csv"), (2, "standards/5G_bg2.csv")]
)
def test_the_base_graphs_equal_their_files_at_every_size(corpus, graph, file):
    assert len(LIFTING_SIZES) == 51
    for size in LIFTING_SIZES:
        named, read = load(f"nr:{graph},{size}"), load(corpus.parent / file, lift=size)
        assert (named.rows, named.punctured) == (read.rows, tuple(range(2 * size)))
    assert load("nr:2,16") == load(corpus / "NR_2_0_16.txt", lift=16)


def test_every_wimax_code_has_its_rate():
    for n, rate in product(range(576, 2305, 96), RATES):
        matrix = load(f"wimax:{n},{rate}")
        assert (matrix.n, matrix.k * int(rate[2])) == (n, n * int(rate[0]))


def test_fewer_block_rows_keep_their_own_columns():
    whole, part = load("nr:1,16"), load("nr:1,16,13")
    assert (part.n, part.k, part.rows) == (35 * 16, 22 * 16, whole.rows[: 13 * 16])
    assert part.punctured == whole.punctured


@pytest.mark.parametrize(
    ("name", "distance"),
    [
        ("wifi:648,1/2", 15),
        ("wifi:648,5/6", 8),
        ("wimax:576,1/2", 13),
        ("ccsds:128", 14),
        ("array:5,3", 6),
    ],
)
def test_known_minimum_distances(name, distance):
    assert stopset.minimum_distance(name).upper == distance


@pytest.mark.parametrize("n", [256, 512])
def test_the_longer_telecommand_codes(n):
    matrix = load(f"ccsds:{n}")
    assert (matrix.k, matrix.girth, set(map(len, matrix.rows))) == (n // 2, 6, {8})


def test_edge_growth_is_regular_seeded_and_of_high_girth():
    matrix = load("peg:1008,504,3")
    assert (matrix.girth, set(map(len, matrix.columns))) == (8, {3})
    assert set(map(len, matrix.rows)) <= {5, 6, 7}
    assert matrix == load("peg:1008,504,3,0") != load("peg:1008,504,3,1")


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("wifi:650,1/2", "choose from 648,1/2"),
        ("wimax:600,1/2", "steps of 96"),
        ("wimax:576,2/3", "2/3a 2/3b"),
        ("nr:1,17", "no lifting size"),
        ("nr:3,16", "choose from 1 2"),
        ("nr:2,16,43", "from 4 to 42"),
        ("array:12,3", "prime"),
        ("peg:10,2,3", "from 1 to 2"),
        ("peg:1000000,500000,3", "minutes"),
    ],
)
def test_a_name_outside_its_standard(name, cause):
    with pytest.raises(InputError, match=cause):
        load(name)


def test_codes_lists_an_example_of_every_family(cli):
    listed = cli("codes --json").json["families"]
    assert [entry["family"] for entry in listed] == list(FAMILIES)
    assert all(load(entry["example"]).n > 1 for entry in listed)
